package oracle_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
)

// An oracle counts its queries, and a limit refuses a batch that would pass it.
func Example() {
	s := field.MustSpace(3, 2)
	f := oracle.FromFunc(s, func(x field.Vector) int { return x.At(0) * x.At(1) }).Limit(10)
	table, err := f.Tabulate(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.Values(), f.Queries())
	_, err = f.Tabulate(context.Background())
	fmt.Println(errors.Is(err, oracle.ErrBudget))
	// Output:
	// [0 0 0 0 1 2 0 2 1] 9
	// true
}
