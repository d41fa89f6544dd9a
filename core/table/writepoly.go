package table

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/atomicfile"
)

// A polyWriter writes one polynomial, which a program would call name.
type polyWriter func(w *bufio.Writer, g *field.Poly, name string) error

var (
	polyWriters    = map[string]polyWriter{"text": writeText, "sage": writeSage, "latex": writeLaTeX, "json": writeJSON}
	polyExtensions = map[string]string{".sage": "sage", ".tex": "latex", ".json": "json", ".jsonl": "json"}
)

// SavePolys replaces a file, atomically, by what WritePolys writes. An empty
// format is taken from the extension (.json, .jsonl, .sage, .tex), and is else "text".
func SavePolys(ctx context.Context, path, format string, polys ...*field.Poly) error {
	ext := extension(path)
	if format == "" && tableExtensions[ext] != "" && ext != ".txt" {
		return fmt.Errorf("cannot write %s: %s is for tables; a polynomial takes %s, or .txt", path, ext, keys(polyExtensions))
	}
	format = cmp.Or(format, polyExtensions[ext], "text")
	return atomicfile.Write(path, func(w io.Writer) error { return WritePolys(ctx, w, format, polys...) })
}

// WritePolys writes polynomials as "text" (an expression that SageMath
// evaluates), "sage" (a script that sets up the ring too), "latex" or
// "json" (an object a line). Read gives each back as a Function, with its p
// and n, in this and every later release.
func WritePolys(ctx context.Context, w io.Writer, format string, polys ...*field.Poly) error {
	write, ok := polyWriters[format]
	if !ok {
		return fmt.Errorf("a polynomial cannot be written as %q: the formats are %s", format, keys(polyWriters))
	}
	if len(polys) == 0 {
		return errors.New("there is no polynomial to write")
	}
	out := bufio.NewWriter(cancellable{ctx, w})
	for i, g := range polys {
		name := "f"
		if len(polys) > 1 {
			name = fmt.Sprint("poly", i+1)
		}
		if err := cmp.Or(write(out, g, name), ctx.Err()); err != nil {
			return err
		}
	}
	return out.Flush()
}

// writeHeading writes the comment that states what the terms alone do not.
func writeHeading(w *bufio.Writer, mark string, g *field.Poly) {
	fmt.Fprintf(w, "%s polynomial: p = %d, n = %d", mark, g.Space().P(), g.Space().N())
	if g.Names().FromZero {
		w.WriteString(", variables from 0")
	}
	w.WriteByte('\n')
}

// termsOf returns the text of each term. The heading makes "0*x0" needless.
func termsOf(g *field.Poly) []string {
	return strings.Split(strings.TrimSuffix(g.String(), " + 0*"+g.Names().Name(0)), " + ")
}

func writeText(w *bufio.Writer, g *field.Poly, _ string) error {
	writeHeading(w, "#", g)
	w.WriteString(strings.Join(termsOf(g), " + "))
	return w.WriteByte('\n')
}

func writeJSON(w *bufio.Writer, g *field.Poly, _ string) error {
	data, err := g.MarshalJSON()
	w.Write(data)
	return cmp.Or(err, w.WriteByte('\n'))
}

func writeSage(w *bufio.Writer, g *field.Poly, name string) error {
	// Python's compiler overflows its stack on one sum of thousands of terms.
	const termsPerLine = 100
	writeHeading(w, "#", g)
	ring := fmt.Sprintf("GF(%d)", g.Space().P())
	if !g.IsClassical() {
		ring = "QQ"
		w.WriteString("# Values are modulo 1, with each variable 0 or 1.\n")
	}
	names := make([]string, max(g.Space().N(), 1))
	for v := range names {
		names[v] = g.Names().Name(v)
	}
	fmt.Fprintf(w, "R.<%s> = PolynomialRing(%s)\n%s = R(0)\n", strings.Join(names, ","), ring, name)
	for terms := range slices.Chunk(termsOf(g), termsPerLine) {
		fmt.Fprintf(w, "%s += %s\n", name, strings.Join(terms, " + "))
	}
	return nil
}

func writeLaTeX(w *bufio.Writer, g *field.Poly, _ string) error {
	const termsPerLine = 6
	writeHeading(w, "%", g)
	w.WriteByte('$')
	for i, term := range termsOf(g) {
		if i > 0 && i%termsPerLine == 0 {
			w.WriteString(" +\n")
		} else if i > 0 {
			w.WriteString(" + ")
		}
		w.WriteString(termToLaTeX(term))
	}
	modulus := 1
	if g.IsClassical() {
		modulus = g.Space().P()
	}
	fmt.Fprintf(w, " \\pmod{%d}$\n", modulus)
	return nil
}

// termToLaTeX turns 3*x1^2*x12/8 into \frac{3}{8} x_{1}^{2} x_{12}.
func termToLaTeX(term string) string {
	product, den, isFraction := strings.Cut(term, "/")
	var parts []string
	num := "1"
	for factor := range strings.SplitSeq(product, "*") {
		name, power, raised := strings.Cut(factor, "^")
		prefix := strings.TrimRight(name, "0123456789")
		if prefix == "" {
			num = name
			continue
		}
		part := strings.TrimSuffix(prefix, "_") + "_{" + name[len(prefix):] + "}"
		if raised {
			part += "^{" + power + "}"
		}
		parts = append(parts, part)
	}
	if isFraction {
		num = `\frac{` + num + "}{" + den + "}"
	}
	if num != "1" || parts == nil {
		parts = slices.Insert(parts, 0, num)
	}
	return strings.Join(parts, " ")
}
