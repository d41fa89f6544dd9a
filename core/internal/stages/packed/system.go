package packed

import "slices"

// A System is a set of linear equations, taken one at a time. Its unknowns
// are indexed by the coordinates of a fixed number of points; their values,
// and the right-hand sides, are points. Unlike field.Matrix.Echelon it tells of
// each equation whether it is new before its right-hand side is paid for; Span
// is the same for one word, without allocation.
type System struct {
	g     *Group
	words int
	rows  []equation
}

type equation struct {
	left       []Point // its first non-zero coefficient is 1
	right      Point
	word, lane int // of that coefficient
}

// NewSystem returns an empty system in words·n unknowns.
func (g *Group) NewSystem(words int) *System { return &System{g: g, words: words} }

// Rank returns the number of independent equations.
func (s *System) Rank() int { return len(s.rows) }

// reduce clears the pivots from left, in place. It returns the first word
// still non-zero, or -1, and what must be added to the right-hand side.
func (s *System) reduce(left []Point) (first int, right Point) {
	g := s.g
	for _, row := range s.rows {
		if c := g.Digit(left[row.word], row.lane); c != 0 {
			g.accumulate(left[row.word:], g.P-c, row.left[row.word:])
			right = g.AddScaled(right, g.P-c, row.right)
		}
	}
	return slices.IndexFunc(left, func(x Point) bool { return x != 0 }), right
}

// Offer adds an equation if it is independent of the others and right, which
// is called only then, gives a value. It takes left over, and reports whether
// it was independent.
func (s *System) Offer(left []Point, right func() (Point, bool)) bool {
	word, shift := s.reduce(left)
	if word < 0 {
		return false
	}
	if value, ok := right(); ok {
		s.push(left, word, s.g.Add(value, shift))
	}
	return true
}

// Add adds an equation, unless it contradicts the others, and reports which.
// It takes left over.
func (s *System) Add(left []Point, right Point) (consistent bool) {
	word, shift := s.reduce(left)
	right = s.g.Add(right, shift)
	if word >= 0 {
		s.push(left, word, right)
	}
	return word >= 0 || right == 0
}

func (s *System) push(left []Point, word int, right Point) {
	g := s.g
	lane := g.Lead(left[word])
	c := g.Space.Inv(g.Digit(left[word], lane))
	for i, x := range left {
		left[i] = g.Scale(c, x)
	}
	s.rows = append(s.rows, equation{left, g.Scale(c, right), word, lane})
}

// Solve returns the solution whose free unknowns are 0, by word and then by
// coordinate.
func (s *System) Solve() []Linear {
	g := s.g
	solution := make([]Linear, s.words)
	for word := range solution {
		solution[word] = make(Linear, g.N)
	}
	for _, row := range slices.Backward(s.rows) {
		value := row.right
		for word, coefficients := range row.left {
			value = g.Sub(value, g.Apply(solution[word], coefficients))
		}
		solution[row.word][row.lane] = value
	}
	return solution
}

// SolveNumbers is Solve where the right-hand sides are numbers. The solution
// is laid out like an equation's left-hand side.
func (s *System) SolveNumbers() []Point {
	solution := make([]Point, s.words)
	for word, numbers := range s.Solve() {
		solution[word] = s.g.Dots(numbers, s.g.Unit(0))
	}
	return solution
}

// Kernel returns a basis of the scalar solutions of the homogeneous system,
// each laid out like an equation's left-hand side.
func (s *System) Kernel() [][]Point {
	pivots := make([]Point, s.words)
	for _, row := range s.rows {
		pivots[row.word] += s.g.Unit(row.lane)
	}
	var kernel [][]Point
	for word := range s.words {
		for lane := range s.g.N {
			if s.g.Digit(pivots[word], lane) == 0 {
				kernel = append(kernel, s.complete(word, lane))
			}
		}
	}
	return kernel
}

// complete returns the homogeneous solution in which one free unknown is 1.
func (s *System) complete(word, lane int) []Point {
	g := s.g
	solution := make([]Point, s.words)
	solution[word] = g.Unit(lane)
	for _, row := range slices.Backward(s.rows) {
		sum := 0
		for i, coefficients := range row.left {
			sum += g.Dot(coefficients, solution[i])
		}
		solution[row.word] = g.AddScaled(solution[row.word], g.P-sum%g.P, g.Unit(row.lane))
	}
	return solution
}
