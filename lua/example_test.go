package lua_test

import (
	"context"
	"fmt"
	"log"

	glua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/lua"
)

// A chunk takes its arguments as "...", and its errors name their place.
func ExampleCall() {
	L := lua.NewState(lua.Settings{})
	defer lua.Close(L)

	weight, err := lua.Load(L, "return bit.popcount(...)", "weight")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(lua.Call(context.Background(), L, weight, glua.LNumber(0b1011)))
	_, err = lua.Load(L, "if x = 1 then end", "typo")
	fmt.Println(err)
	// Output:
	// [3] <nil>
	// typo:1: 'then' expected near '='
}
