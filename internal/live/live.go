// Package live lets an oracle whose function may be compiled at one moment and
// interpreted at the next say so, without a public field of oracle.Func for it.
package live

import "context"

// Hooks are the questions that such a function answers. Either may be nil.
type Hooks struct {
	// Concurrent says whether a function that is not always safe for concurrent
	// use is so for the work under this context.
	Concurrent func(context.Context) bool
	// Status follows the label each time that the oracle is printed.
	Status func() string
}

// A Slot holds the hooks of the struct that embeds it.
type Slot struct{ hooks Hooks }

func (s *Slot) get() *Hooks { return &s.hooks }

// Of returns the hooks in a struct's Slot. Set those of an oracle before anything uses it.
func Of(holder interface{ get() *Hooks }) *Hooks { return holder.get() }
