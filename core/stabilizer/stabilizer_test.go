package stabilizer

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cubicgl/cubicgl/core/run"
	"github.com/cubicgl/cubicgl/internal/dev/must"
	"github.com/cubicgl/cubicgl/internal/dev/qubits"
	"github.com/cubicgl/cubicgl/internal/rng"
)

func squaredOverlap(a, b []complex128) float64 {
	var ab, aa, bb complex128
	for x := range a {
		ab, aa, bb = ab+cmplx.Conj(a[x])*b[x], aa+cmplx.Conj(a[x])*a[x], bb+cmplx.Conj(b[x])*b[x]
	}
	return real(ab*cmplx.Conj(ab)) / real(aa*bb)
}

// nearest also checks the witness, point by point, as a user would.
func nearest(t *testing.T, state []complex128, s Settings) Result {
	t.Helper()
	r := must.Get(Nearest(t.Context(), state, s))
	checkWitness(t, state, r)
	return r
}

func checkWitness(t *testing.T, state []complex128, r Result) {
	t.Helper()
	flat, witness := r.State.Support, make([]complex128, len(state))
	for y := range 1 << flat.Dim() {
		witness[flat.At(y).Index()] = r.State.Poly.Phase(flat.At(y))
	}
	if got := squaredOverlap(witness, state); r.State.Poly.Degree() > 2 || flat.Basis.Rank() != flat.Dim() || math.Abs(got-r.Fidelity) > 1e-12 {
		t.Fatalf("the witness %v has fidelity %v, not %v", r.State, got, r.Fidelity)
	}
}

// orbit returns every stabilizer state, as all that H, S and CNOT make of |0⟩.
func orbit(n int) []qubits.State {
	states := []qubits.State{qubits.State{1, 0}.Power(n)}
	seen := map[string]bool{}
	add := func(from qubits.State, apply func(qubits.State)) {
		s := slices.Clone(from)
		apply(s)
		first, key := s[slices.IndexFunc(s, func(z complex128) bool { return cmplx.Abs(z) > 0.01 })], []byte{}
		for _, z := range s {
			key = append(key, byte(math.Round(4+3*real(z/first)+imag(z/first))))
		}
		if !seen[string(key)] {
			seen[string(key)], states = true, append(states, s)
		}
	}
	for i := 0; i < len(states); i++ {
		for q := range n {
			add(states[i], func(s qubits.State) { s.H(q) })
			add(states[i], func(s qubits.State) { s.S(q) })
			if n > 1 {
				add(states[i], func(s qubits.State) { s.CNOT(q, (q+1)%n) })
			}
		}
	}
	return states[1:]
}

func TestProofAgainstEveryStabilizerState(t *testing.T) {
	r := rng.New(1)
	for i, count := range []int{6, 60, 1080, 36720} {
		n := i + 1
		all := orbit(n)
		if len(all) != count {
			t.Fatalf("%d qubits have %d stabilizer states, not %d", n, count, len(all))
		}
		for trial := range 60 {
			state := qubits.Random(n, r)
			for x := 1; x < len(state); x++ { // real, sparse and tied states too
				state[x] = []complex128{state[x], complex(real(state[x]), 0), state[x] * complex(float64(r.IntN(2)), 0), state[0] * complex(float64(r.IntN(3)-1), 0)}[trial%4]
			}
			want := 0.0
			for _, s := range all {
				want = max(want, squaredOverlap(s, state))
			}
			if got := nearest(t, state, Settings{}); !got.Optimal || math.Abs(got.Fidelity-want) > 1e-12 {
				t.Errorf("%v: got %v, want %v", state, got.Fidelity, want)
			}
			// The tree alone must find it: from nothing, and when the bar leaves no slack.
			unit, _, _ := normalise(state)
			for _, bar := range []float64{0, 0.9 * want, want * (1 - 1e-10)} {
				if got := must.Get(prove(t.Context(), unit, candidate{fidelity: bar})); math.Abs(got.fidelity-want) > 1e-12 ||
					math.Abs(squaredOverlap(got.amplitudes(len(unit)), unit)-want) > 1e-12 {
					t.Errorf("%v: from %v the tree reached %v, want %v", state, bar, got.fidelity, want)
				}
			}
		}
		for _, s := range all[:min(count, 1080)] {
			if got := nearest(t, s, Settings{}); got.Fidelity != 1 {
				t.Fatalf("the stabilizer state %v has fidelity %v", s, got.Fidelity)
			}
		}
	}
}

// Past brute force, two unrelated methods must agree, in any basis.
func TestSearchAndProofAgree(t *testing.T) {
	r := rng.New(2)
	for _, n := range []int{5, 5, 6, 6, 7, 7, 8} {
		state := qubits.Random(n, r)
		found := must.Get(search(t.Context(), state, 1, 1))
		proved := must.Get(prove(t.Context(), state.Scramble(n, r), candidate{fidelity: found.fidelity * (1 - 1e-9)}))
		if math.Abs(found.fidelity-proved.fidelity) > 1e-12 {
			t.Errorf("%d qubits: found %v, proved %v", n, found.fidelity, proved.fidelity)
		}
	}
}

func TestKnownFidelities(t *testing.T) {
	r := rng.New(3)
	ghz := make(qubits.State, 1<<12)
	ghz[0], ghz[len(ghz)-1] = 1, 1
	ccz := qubits.State{1, 1, 1, 1, 1, 1, 1, -1}
	for name, c := range map[string]struct {
		state   qubits.State
		want    float64
		optimal bool
	}{
		"W":       {qubits.State{0, 1, 1, 0, 1, 0, 0, 0}, 3. / 4, true},
		"CS":      {qubits.State{1, 1, 1, 1i}, 5. / 8, true},
		"CCZ":     {ccz, 9. / 16, true},
		"GHZ":     {ghz, 1, true},
		"7 T":     {qubits.T().Power(7), qubits.TFidelity(7), true},
		"12 T":    {qubits.T().Power(12), qubits.TFidelity(12), false},
		"3 CCZ":   {ccz.Power(3), math.Pow(9./16, 3), false},
		"tiny CS": {qubits.State{1e-300, 1e-300, 1e-300, 1e-300i}, 5. / 8, true},
		"huge CS": {qubits.State{1e300, 1e300, 1e300, 1e300i}, 5. / 8, true},
	} {
		for _, state := range []qubits.State{c.state, slices.Clone(c.state).Scramble(qubitSpace(c.state).N(), r)} {
			got := must.Get(Nearest(t.Context(), state, Settings{}))
			unit, _, _ := normalise(state)
			if checkWitness(t, unit, got); math.Abs(got.Fidelity-c.want) > 1e-12 || got.Optimal != c.optimal {
				t.Errorf("%s: fidelity %v, optimal %t; want %v", name, got.Fidelity, got.Optimal, c.want)
			}
		}
	}
}

// Between two neighbouring stabilizer states, the nearer is proved only short of half way.
func TestOptimalWithoutAProof(t *testing.T) {
	for _, angle := range []float64{math.Pi/8 - 1e-6, math.Pi/8 + 1e-6} {
		state := make(qubits.State, 256)
		state[0], state[1] = complex(math.Cos(angle), 0), complex(math.Sin(angle), 0)
		if got := newView(state).candidate(0).unrivalled(); got != (angle < math.Pi/8) {
			t.Errorf("at the angle %v, |0⟩ is unrivalled: %t", angle, got)
		}
		want := math.Pow(math.Cos(math.Pi/8-1e-6), 2)
		if got := nearest(t, state.Scramble(8, rng.New(1)), Settings{}); !got.Optimal || math.Abs(got.Fidelity-want) > 1e-12 {
			t.Errorf("at the angle %v: %+v", angle, got)
		}
	}
}

// Walks alone do not find this one.
func TestFaintStateInNoise(t *testing.T) {
	const n, share = 15, 0.015
	r := rng.New(4)
	state := qubits.Random(n, r)
	state[0] = complex(math.Sqrt(share/(1-share)), 0)
	if got := nearest(t, state.Scramble(n, r), Settings{Effort: 0.1}); math.Abs(got.Fidelity-share) > 1e-4 {
		t.Errorf("got %v, want %v", got.Fidelity, share)
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	state := qubits.T().Power(8).Scramble(8, rng.New(5)) // 256 states tie
	one := must.Get(Nearest(run.WithThreads(t.Context(), 1), state, Settings{Seed: 7, Exact: true}))
	many := must.Get(Nearest(run.WithThreads(t.Context(), 5), state, Settings{Seed: 7, Exact: true}))
	if !one.Optimal || !slices.Equal(must.Get(one.State.Amplitudes()), must.Get(many.State.Amplitudes())) {
		t.Errorf("got %+v and %+v", one, many)
	}
}

func TestCutShort(t *testing.T) {
	state := qubits.Random(12, rng.New(6))
	for _, limit := range []time.Duration{1, 100 * time.Millisecond} {
		if got := nearest(t, state, Settings{Exact: true, Effort: 0.01, TimeLimit: limit}); got.Optimal || !got.TimedOut {
			t.Errorf("at a limit of %v: %+v", limit, got)
		}
	}
	if _, err := Nearest(t.Context(), state, Settings{Exact: true, Effort: 0.01}); err == nil || !strings.Contains(err.Error(), "over a day") {
		t.Errorf("a proof out of reach gave %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	ctx = run.WithProgress(ctx, func(p run.Progress) {
		if p.Stage == "proving" {
			cancel()
		}
	})
	got, err := Nearest(ctx, state[:256], Settings{Exact: true, Effort: 0.01})
	if checkWitness(t, state[:256], got); !errors.Is(err, context.Canceled) || got.Optimal || got.TimedOut {
		t.Errorf("when cancelled: %+v, %v", got, err)
	}
}

func TestRenyi2(t *testing.T) {
	r := rng.New(7)
	for n := 1; n <= 5; n++ {
		state, sum := qubits.Random(n, r), 0.0
		for shift := range state {
			for signs := range state {
				var expectation complex128
				for x, z := range state {
					expectation += cmplx.Conj(state[x^shift]) * z * complex(float64(1-bits.OnesCount(uint(x&signs))%2*2), 0)
				}
				sum += math.Pow(cmplx.Abs(expectation), 4) / float64(len(state))
			}
		}
		for x := range state {
			state[x] *= 3 + 4i
		}
		if got := must.Get(Renyi2(t.Context(), state)); math.Abs(got+math.Log2(sum)) > 1e-10 {
			t.Errorf("%d qubits: got %v, want %v", n, got, -math.Log2(sum))
		}
	}
	if got := must.Get(Renyi2(t.Context(), qubits.T().Power(9).Scramble(9, r))); math.Abs(got-9*math.Log2(4./3)) > 1e-10 {
		t.Errorf("nine T-states: got %v", got)
	}
	for _, state := range []qubits.State{qubits.State{1, 0}.Power(10), qubits.State{1, 0}.Power(10).Scramble(10, r), {1, 1, 1, -1}} {
		if got := must.Get(Renyi2(t.Context(), state)); got != 0 || math.Signbit(got) {
			t.Errorf("a stabilizer state: got %v", got)
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, state := range map[string][]complex128{
		"not 0": nil, "not 1": {1}, "not 3": {1, 2, 3}, "no state": {0, 0}, "index 1": {1, cmplx.NaN()}, "index 0": {cmplx.Inf(), 1},
	} {
		_, nearestErr := Nearest(t.Context(), state, Settings{})
		_, entropyErr := Renyi2(t.Context(), state)
		for _, err := range []error{nearestErr, entropyErr} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("error %v, want one with %q", err, want)
			}
		}
	}
	for _, s := range []Settings{{Effort: -1}, {Effort: math.NaN()}, {TimeLimit: -1}} {
		if _, err := Nearest(t.Context(), qubits.T(), s); err == nil {
			t.Errorf("%+v was accepted", s)
		}
	}
	if _, err := (State{}).Amplitudes(); err == nil {
		t.Error("the zero State has amplitudes")
	}
}
