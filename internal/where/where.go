// Package where words the place of an error alike for every kind of oracle.
package where

import "fmt"

// Point adds to an oracle's error the point at which it arose.
func Point(x fmt.Stringer, err error) error {
	return fmt.Errorf("at x = %.4096s (x1 first): %w", x.String(), err)
}
