package suggest

import "testing"

func TestName(t *testing.T) {
	known := []string{"degree", "k", "n", "max_queries", "seed", "threads", "threshold"}
	for typed, want := range map[string]string{
		"degre": "degree", "dergee": "degree", "Degree": "degree", "deg": "degree", "N": "n", "queries": "max_queries",
		"maxQueries": "max_queries", "treshold": "threshold", "sed": "seed", "z": "", "colour": "", "": "",
	} {
		if got := Name(typed, known); got != want {
			t.Errorf("Name(%q) = %q, want %q", typed, got, want)
		}
	}
}
