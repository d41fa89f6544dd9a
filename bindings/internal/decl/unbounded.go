package decl

import "fmt"

// A boundedFunction is an oracle, as far as the bound on its values goes.
type boundedFunction interface {
	Unbounded() bool
	Bound() float64
}

// runNotingBound calls Run. If the argument f has no given bound, every result
// that comes from a sample of it says what that assumes.
func (f *Func) runNotingBound(c *Call) (any, error) {
	if !c.Has("f") {
		return f.Run(c)
	}
	function, ok := As[boundedFunction](c.Value("f"))
	if !ok || !function.Unbounded() {
		return f.Run(c)
	}
	before := function.Bound()
	out, err := f.Run(c)
	if r, ok := out.(Record); ok && r.isSampled() {
		note := "the guarantees assume that no value is larger in modulus than the largest seen"
		if function.Bound() > before { // else an earlier call saw it
			note += fmt.Sprintf(", %.6g", function.Bound())
		}
		r.addMessage(note + "; --value-bound (bound in Lua) gives a true bound")
	}
	return out, err
}

// isSampled reports whether a record has a confidence, or says that it is not exact.
func (r Record) isSampled() bool { return r.Values["confidence"] != nil || r.Values["exact"] == false }

func (r Record) addMessage(text string) {
	if _, ok := r.kind.field("message"); !ok {
		return
	}
	if earlier, _ := r.Values["message"].(string); earlier != "" {
		text = earlier + "; " + text
	}
	r.Values["message"] = text
}
