package table

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

// A fault is a file that must be refused, and words that the error must have.
type fault struct {
	sample
	words []string
}

func bad(name, text string, words ...string) fault { return fault{file(name, text), words} }

func (f fault) with(opts Options) fault {
	f.opts = opts
	return f
}

func (f fault) check(t *testing.T) {
	t.Helper()
	functions, err := readText(t, f.name, f.text, f.opts)
	if err == nil {
		t.Errorf("%s: read as %d × %v", f.name, len(functions), functions[0])
		return
	}
	for _, word := range f.words {
		if !strings.Contains(strings.TrimPrefix(err.Error(), f.name), word) {
			t.Errorf("%v\nlacks %q", err, word)
		}
	}
}

func ambiguousFiles() []fault {
	return []fault{
		bad("wrapped bits or several", wrap(bits256, 64, "%d", "", "%[1]s\n"), "--format bits", "--n 8"),
		bad("wrapped hex or several", strings.Repeat(strings.Repeat("6a", 32)+"\n", 2), "--format hex", "--n 9"),
		bad("bits or entries", join(des, "%04b", "\n"), "--format bits", "--format list --base 2"),
		bad("groups or entries", join(des, "%04b", " "), "--n 8", "--base 2"),
		bad("hex groups or entries", "6996 c33c 5aa5 0ff0", "--n 6", "--base 16"),
		bad("matrix or list", spaced(join(des, "%04b", "\n")), "--format matrix", "--format list"),
		bad("two rows", "0,0,1,0,0,1,1,1\n0,0,0,1,0,1,1,1\n", "--format list", "--n 3"),
		bad("two lists", "[[0,0,1,0,0,1,1,1],[0,0,0,1,0,1,1,1]]", "--format list", "--n 3"),
		bad("two S-boxes", join(present, "%d", " ")+"\n"+join(gift, "%d", " "), "--n 5", "--n 4"),
		bad("two blocks", wrap(aes, 16, "%02x", " ", "%[1]s\n")+"\n"+wrap(aes, 16, "%02x", " ", "%[1]s\n"), "--n 9", "--n 8"),
		bad("index or entries", "0 1 2 3\n7 4 5 6", "--format grid", "--format list"),
		bad("index in one line", join(upTo(16), "%d", " ")+" "+join(present, "%d", " "), "index", "--format list"),
		bad("index last", each(present, "%[2]d,%[1]d\n"), "header"),
		bad("decimal or hex", "71 03 10 23", "--base 10", "--base 16"),
		bad("decimal or binary", "0 1 110 1", "--base 10", "--base 2"),
		bad("minus one", "1 0 -1", "--values field", "--values complex").with(overF3),
		bad("binary number", "0b11101000", "--format truth", "--format bits"),
		bad("outputs or functions", strings.Repeat(join(bits256, "%d", "")+"\n", 8), "--format truth").with(Options{SBox: true}),
		bad("bytes of bits", "\x00\x00\x01\x00\x00\x01\x01\x01", "--format packed", "--format bytes"),
		bad("bytes of an S-box", join(present, "%c", ""), "--format packed", "--format bytes"),
		bad("letters.bin", "ffff", "--format packed"),
		bad("unnamed inputs.csv", "first,value\n0,1\n1,0\n0,1\n1,1\n", "x1..xn"),
	}
}

func faultyFiles() []fault {
	list, rows := join(present, "%d", " "), points(mux, 2, shuffled, ",")
	grid := " " + join(upTo(16), "%x", " ") + "\n" + wrap(aes, 16, "%02x", " ", "%[2]x %[1]s\n")
	return []fault{
		bad("empty", "", "empty"),
		bad("blank", "\ufeff \r\n", "empty"),
		bad("comments only", "# nothing\n", "no entries"),
		bad("prose", "Dear reader,\nthere is no table.\n", "line 2", "neither"),
		bad("short", join(present[:15], "%d", " "), "15 entries", "8 (n = 3)", "16 (n = 4)"),
		bad("short row", wrap(aes[:32], 16, "%d", " ", "%[1]s\n")+wrap(aes[33:48], 16, "%d", " ", "%[1]s\n")+wrap(aes[48:], 16, "%d", " ", "%[1]s\n"), "255 entries", "line 3 has 15"),
		bad("lost row", wrap(aes[16:], 16, "%02x", " ", "%[1]s\n"), "240 entries"),
		bad("lost row of digits", wrap(bits256[16:], 16, "%d", " ", "%[1]s\n"), "240 entries"),
		bad("lost line", join(aes[1:], "%02x", "\n"), "255 entries"),
		bad("short bits", "0010011", "7 entries", "8 (n = 3)"),
		bad("short hex", "abc", "3 hex digits", "12 entries", "--n 4"),
		bad("other n", list, "16 entries", "--n 5").with(Options{N: 5}),
		bad("forgot p", join(troika, "%d", " "), "27 entries", "--p 3"),
		bad("forgot p in digits", "120021111", "9 entries", "--p 3"),
		bad("digit past p", "0110\n0120\n", "line 2", "'2'").with(Options{Format: "bits"}),
		bad("slip in bits", "0010012100100111", "'2'", "--format hex"),
		bad("slip in the first of several", "0O100111\n00010111\n", "line 1", "'O'"),
		bad("slip in hex", "e8\n4g\n", "line 2", "'g'").with(Options{Format: "hex"}),
		bad("slip in the first hex", "g3\ne8\n", "line 1", "'g'").with(Options{Format: "hex"}),
		bad("slip in the last hex", "e8e8\nxyzw\n", "line 2").with(Options{Format: "hex"}),
		bad("slip in the first of two", "4z\ne8\n", "line 1", "'z'"),
		bad("slip in a named one", "f: 0x4z\ng: 0xe8\n", "line 1", "'z'"),
		bad("header and a lost entry", "f\n"+join(mux[1:], "%d", "\n"), "7 entries"),
		bad("size and a lost entry", "4\n"+join(present[1:], "%d", " "), "15 entries"),
		bad("R and a lost entry", "[1] 0 1 0 0 1 1 1", "7 entries"),
		bad("one entry too many", "x "+join(upTo(16), "%d", " ")+"\nS(x) 5 "+list, "line 2", "17 entries"),
		bad("labels and a lost row", join(upTo(16), "%x", " ")+"\n"+wrap(aes[16:], 16, "%02x", " ", "%[1]s\n"), "lost a row"),
		bad("lost key", "{0: 3, 1: 2, 7, 3: 0, 4: 1, 5: 4}", "no key"),
		bad("slip in a short row", "[[[z 0] [1 0]] [[0 1] [1 1]]]", `"z"`),
		bad("slip in a coordinate.csv", "a,b,c,f\nz"+rows[1:], "line 2", `"z"`),
		bad("short first row.csv", "x2,x1,f\n0,0\n1,0,1\n0,1,0\n1,1,1\n", "line 2", "2 fields"),
		bad("accounting", "1\n(1)\n(1)\n1\n", "line 2", "negative"),
		bad("accounting.csv", "re,im\n1,0\n0,(0.5)\n", "line 3", "negative"),
		bad("trailing minus", "value\n0.5\n1-\n0.25\n1\n", "line 3", `"1-"`),
		bad("damaged text", "12 5 6 11 9 0 10 13\n3 14 15\x008 4 7 1 2"+strings.Repeat(" ", 26), "line 2", "not text"),
		bad("points only", "0,0,\n1,0,\n0,1,\n1,1,\n", "lost their values"),
		bad("JSON with a point", `{"p":2.0,"n":2,"terms":[]}`, `"p"`, "2.0"),
		bad("a word after the first", "0110 junk\n1001\n", "line 1", "junk").with(Options{Format: "bits"}),
		bad("a label alone", "x 4 5 6 7\nf", "5 entries"),
		bad("punctuation alone", "\\ ", "line 1").with(Options{Format: "hex"}),
		bad("equals signs.anf", "x1\n =\n =5\n = \n =\nS[4", "polynomial"),
		bad("no digits", "0xL", "'L'"),
		bad("hex over F_3", "e8", "F_2").with(Options{P: 3, Format: "hex"}),
		bad("list as hex", join(present, "%#x", ", "), "--format list").with(Options{Format: "hex"}),
		bad("slip in decimals", strings.Replace(list, "13", "1b", 1), `"1b"`, "--base 16"),
		bad("decimal in hex", strings.Replace(join(present, "%X", " "), "A", "10", 1), "--base 16"),
		bad("letter for a digit", "12 5 6 11\n9 O 10 13\n3 14 15 8\n4 7 1 2", "line 2", `"O"`),
		bad("word in a column", "0\n1\nl\n0\n", "line 3", `"l"`),
		bad("NaN", "0\n1\nNaN\n0\n", "line 3", "NaN"),
		bad("null", "[0, 1, null, 0]", "null"),
		bad("too large", "0 1 2 99999999999999999999", "64 bits"),
		bad("past the outputs", list, `"15"`, "3 outputs").with(Options{Outputs: 3}),
		bad("Walsh values", "2 -2 -2 2 -2 2 -6 -2", `"-2"`, "negative", "--values real").with(Options{SBox: true}),
		bad("outside the disc", "1 0.8+0.8j 0 0", "0.8+0.8j", "above 1"),
		bad("abridged", "array([0, 1, 1, ..., 1, 0, 0], shape=(2048,))", "left out"),
		bad("abridged rows", "[[0 1 ... 1 0]\n ...\n [0 1 ... 1 0]]", "left out"),
		bad("cut short", "int s[] = {"+join(present[:8], "%d", ", "), "never closed"),
		bad("declared size", "int s[16] = {"+join(present[:8], "%d", ", ")+"};", "8 entries", "16"),
		bad("slip in code", "int s[] = {0x1, 0xZ, 0x3, 0x4,\n 0x5, 0x6, 0x7, 0x0};", "0xZ"),
		bad("slip in one of two", "a = ["+join(present[1:], "%d", ",")+"]\nb = ["+join(gift, "%d", ",")+"]", "15 entries"),
		bad("expression", "[0, 1, 1, 0] * 4", "expression"),
		bad("outside", "[0, 1, 1, 0, 1, 0, 0, 1]\n1 0\n", "line 2", "outside"),
		bad("open comment", "0 1 1 0 /* 1 0 0 1", "never closed"),
		bad("short grid row", strings.Replace(grid, " 82", "", 1), "line 3", "15 entries"),
		bad("grid rows swapped", strings.NewReplacer("\n1 ", "\n2 ", "\n2 ", "\n1 ").Replace(grid), "row labels"),
		bad("index repeated", strings.Replace(each(present, "%d %d\n"), "\n7 ", "\n6 ", 1), "line 8", "input 6", "line 7"),
		bad("index missing", strings.Replace(each(present, "%d %d\n"), "7 13\n", "", 1), "input 7 is missing"),
		bad("row missing.csv", "x1,x2,x3,f\n"+rows[8:], "x1 = 1, x2 = 0, x3 = 1 is missing"),
		bad("row missing, no header", rows[8:], "x1 = 1, x2 = 0, x3 = 1 is missing"),
		bad("row conflicts.csv", "x1,x2,x3,f\n"+rows+"1,0,1,0\n", "line 10", "x1 = 1, x2 = 0, x3 = 1", "line 2"),
		bad("row replaced.csv", rows[8:]+"0,0,0,1\n", "line 8", "conflicts"),
		bad("empty cell.csv", "x1,x2,f\n0,0,1\n1,0,\n0,1,0\n1,1,1\n", "line 3", "empty"),
		bad("error cell.csv", "x1,x2,f\n0,0,1\n1,0,#DIV/0!\n0,1,0\n1,1,1\n", "line 3", "#DIV/0!"),
		bad("coordinate.csv", "x1,x2,f\n0,0,1\n2,0,1\n0,1,0\n1,1,1\n", "line 3", `"2"`, "--p"),
		bad("no values.csv", "x1,x2\n0,0\n1,0\n0,1\n1,1\n", "no column of values"),
		bad("no rows.csv", "x1,x2,f\n", "no other entries"),
		bad("no x2.csv", "x1,x3,f\n0,0,1\n1,0,1\n0,1,0\n1,1,1\n", "x3", "x2"),
		bad("ragged.truth", "0110\n01\n", "output 2"),
		bad("peigen slip", "A,0c05060b09000a0d030e0f0804070102\nB,0c05060b09000a0d030e0f080407010", "line 2", "31 hex digits"),
		bad("formula", "x1*x2\nx1 + * x2\n", "line 2"),
		bad("coefficients.anf", "[[0 1]\n[1 1]\n]\n", "coefficients"),
		bad("output missing", "y0 = x1\ny2 = x2*x1\n", "missing"),
		bad("other field", "# polynomial: p = 3, n = 2\nx1*x2\n", "F_3").with(Options{P: 5}),
		bad("JSON", "{\"p\":2,\n\"n\":2,\"terms\":[}", "line 2"),
		bad("nothing found", `{"found":false,"poly":null}`, "null"),
		bad("cube.pla", ".i 3\n.o 1\n01 1\n", "line 3", "3 inputs"),
		bad("count.pla", ".i 2\n.o 1\n.p 2\n01 1\n", "1 cubes", ".p"),
		bad("don't care.pla", ".i 2\n.o 1\n01 -\n", "line 3", "don't-care"),
		bad("uncovered.pla", ".i 2\n.o 1\n.type fr\n0- 1\n10 0\n", "no value", "11"),
		bad("book.xlsx", "PK\x03\x04\x14\x00\x00\x00", "CSV"),
		bad("odd.packed", "\x01\x02\x03", "24 entries"),
		bad("option", "01", "bits, hex").with(Options{Format: "binary"}),
		bad("prime", "01", "prime").with(Options{P: 4}),
	}
}

func TestRefusals(t *testing.T) {
	for _, f := range slices.Concat(ambiguousFiles(), faultyFiles(), faultyPrograms()) {
		f.check(t)
	}
}

func TestLimits(t *testing.T) {
	for _, f := range []fault{
		bad("deep", strings.Repeat("[", 1e6)+"0,1"+strings.Repeat("]", 1e6), "limit"),
		bad("deep and open", strings.Repeat("(", 1e6), "limit"),
		bad("deep formula", strings.Repeat("(", 1e6)+"x1+x2"+strings.Repeat(")", 1e6), "limit"),
		bad("deep JSON", `{"terms":`+strings.Repeat("[", 1e6), "depth"),
		bad("product", "(x0+x1)"+each(upTo(40), "*(x1%[1]d+x2%[2]d)"), "limit"),
		bad("declared", "int s[1152921504606846976] = {0, 1, 1, 0};", "1152921504606846976"),
		bad("variable", "x1 + x999999999", "1048576"),
		bad("inputs.pla", ".i 60\n.o 1\n", "limit"),
		bad("outputs.pla", ".i 28\n.o 64\n", "limit"),
		bad("dimension.json", `{"p":2,"n":999999999999,"terms":[]}`, "1048576"),
		bad("claim.npy", npyFile("|u1", "False", "(1152921504606846976,)", []byte{}), "limit"),
		bad("columns.csv", "x"+join(upTo(60), "%d", ",x")+",f\n"+strings.Repeat("0,", 60)+"1\n", "2^60"),
		bad("padding", "0x8", "--n 40").with(Options{N: 40}),
	} {
		f.check(t)
	}
}

// A text with too many numbers is refused while it is read, before its end.
func TestTooManyNumbers(t *testing.T) {
	rows := strings.Repeat("7 5 6 9\n", 1<<16)
	var parts []io.Reader
	for range 300 {
		parts = append(parts, strings.NewReader(rows))
	}
	in := io.MultiReader(append(parts, iotest.ErrReader(errors.New("read too far")))...)
	if _, err := Read(t.Context(), in, "f", Options{}); err == nil || !strings.Contains(err.Error(), "separate numbers") {
		t.Errorf("got %v", err)
	}
}

func TestCancelWhileBlocked(t *testing.T) {
	in, out := io.Pipe()
	defer out.Close()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		out.Write([]byte("0 1"))
		cancel()
	}()
	if _, err := Read(ctx, in, "pipe", Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
