// Package labels lets a polynomial, an oracle or a file's function carry the
// names that a file gave its variables, such as the headings of its columns,
// without a public field or method for them. A label is one word.
//
// Arithmetic and combinators keep labels, and WithNames drops them. The
// algorithms know nothing of them: package bindings labels their answers.
package labels

// A Slot holds the labels of the struct that embeds it. Embed it under an
// unexported alias, so that the field has no exported name.
type Slot struct{ list []string }

// In returns a Slot with a label for each variable in turn.
func In(list []string) Slot { return Slot{list} }

func (s *Slot) slot() *Slot { return s }

// A Holder embeds a Slot.
type Holder interface{ slot() *Slot }

// Of returns the labels of h, which must not be changed, or nil.
func Of(h Holder) []string { return h.slot().list }

// renamable is a polynomial or an oracle. N is field.Names, whose package imports this one.
type renamable[T, N any] interface {
	Holder
	Names() N
	WithNames(N) T
}

// With returns a copy of v with these labels, or v itself if there are none.
func With[T renamable[T, N], N any](v T, list []string) T {
	if list != nil {
		v = v.WithNames(v.Names())
		v.slot().list = list
	}
	return v
}
