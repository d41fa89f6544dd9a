package table

import (
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"github.com/cubicgl/cubicgl/internal/dev/must"
)

func backwards(entries []uint64) []uint64 {
	entries = slices.Clone(entries)
	slices.Reverse(entries)
	return entries
}

const cCode = `
void mix(uint32_t *w, const uint8_t *k, int m) {
  for (int i = 0; i < m * (m + 1); ++i) {
    if (i % m == 0) { w[i] = ((k[2 * i]) << 8) | (k[2 * i + 1]); }
    printf("row [%d, 1, 2, 3, 4] of /* %c\n", i, '{');
    t[0] = (*w)[0][1]; t[1] = (*w)[1][1]; round(1, 2, 3, 4);
  }
}
`

// programSamples are whole files, with code around their tables.
func programSamples() []sample {
	list, other := join(present, "%d", ", "), join(gift, "%d", ", ")
	pair := "const int S[16] = {" + list + "};\nint shifts[4] = {0, 1, 1, 3};\nconst int T[] =\n{" + other + "};\n" + cCode
	return []sample{
		file("pair.c", pair, present, gift),
		file("pair without an extension", pair, present, gift),
		file("by name.c", pair, gift).with(Options{Name: "T"}),
		file("by place.c", pair, gift).with(Options{Name: "2"}),
		file("constants by name.c", pair, []uint64{0, 1, 1, 3}).with(Options{Name: "shifts"}),
		file("test vector.c", "u8 s[256] = {"+join(aes, "%d", ",")+"};\nu8 key[16] = {"+join(aes[:16], "%d", ",")+"};", aes),
		file("commented out.c", "// int S[16] = {"+other+"};\nint S[16] = {"+list+"};", present),
		file("octal.c", "int s[8] = {"+join([]uint64{8, 9, 10, 11, 3, 2, 1, 0}, "%#o", ",")+"};", []uint64{8, 9, 10, 11, 3, 2, 1, 0}),
		file("designated.c", "int s[16] = {\n"+each(present, "[%d] = %d,\n")+"};", present),
		file("rows.c", "int S[2][16] = {{"+list+"},\n{"+other+"}};", present, gift),
		file("one row.c", "int S[2][16] = {{"+list+"},\n{"+other+"}};", gift).with(Options{Name: "S[1]"}),
		file("flat rows.java", "class G {\nbyte S[] = {"+list+",\n"+other+"};\n}", present, gift),
		file("decoded.java", "class T {\nstatic byte[][] B = {\n"+wrap(aes, 16, "%02x", "", "Hex.decode(\"%[1]s\"),\n")+"};\n}", aes),
		file("strings.java", "class T {\nString[] B = {\n"+wrap(aes, 16, "%02x", "", "\"%[1]s\",\n")+"};\n}", aes),
		file("rows of hex", wrap(aes, 16, "%02x", "", "%[1]s\n"), aes),
		file("floor.py", "def half(a):\n    '''e.g. [1, 2, 3, 4]'''\n    return (a // 2)\nS = ["+list+"]\n(a, b, c, d) = [s[0], s[1], s[2], s[3]]\n", present),
		file("bytes.py", "import os\nS = (b'"+join(aes[:128], `\x%02x`, "")+"'\n     b'"+join(aes[128:], `\x%02x`, "")+"')\n", aes),
		file("match.rs", "fn s<'a>(x: u8) -> u8 {\n match x {\n"+each(present[:15], "%d => %d,\n")+"_ => 2,\n}\n}", present),
		file("types.rs", "pub const S: [[u8; 16]; 2] = [["+list+"], ["+other+"]];", gift).with(Options{Name: "S[1]"}),
		file("cells.m", "function y = s(x)\nt = {"+wrap(aes, 16, "'%02x'", " ", "%[1]s...\n")+"};\ny = mod(x, 29);\nend", aes),
		file("calls.m", "s = ["+join(aes, "hex2dec('%02x')", ", ")+"];", aes),
		file("string.m", "S = '"+join(aes, "%02x", " ")+"';\nX = 1;", aes),
		file("assigned.v", "module s(input [3:0] x);\nwire [3:0] t [0:15];\n"+each(present, "assign t[4'h%x] = 4'h%x;\n")+"endmodule", present),
		file("default.v", "case (a)\n"+each(present[:15], "4'd%d: y = 4'd%d;\n")+"default: y = 4'd2;\nendcase", present),
		file("sparse.v", "case (a)\n3'd2, 3'd5: y = 1'b1;\n3'd6: begin\n y = 1'b1;\nend\n3'd7: y = 1'b1;\ndefault: y = 1'b0;\nendcase", mux),
		file("packed.sv", "parameter logic [15:0][3:0] S = {"+join(backwards(present), "4'h%x", ", ")+"};", present),
		file("unpacked.sv", "localparam logic [3:0] S [16] = '{"+join(present, "4'h%x", ", ")+"};", present),
		file("descending.vhd", "type rom is array (15 downto 0) of std_logic_vector(3 downto 0);\nconstant B : rom := ("+join(backwards(present), `x"%X"`, ", ")+");", present),
		file("ascending.vhd", "type rom is array (0 to 15) of std_logic_vector(3 downto 0);\nconstant B : rom :=\n("+join(present, `"%04b"`, ", ")+");", present),
		file("computed range.vhd", "type rom is array (2**4-1 downto 0) of std_logic_vector(3 downto 0);\nconstant B : rom := ("+join(backwards(present), `x"%X"`, ", ")+");", present),
		file("open range.vhd", "type rom is array (natural range <>) of std_logic_vector(3 downto 0);\nconstant B : rom(15 downto 0) := ("+join(backwards(present), `x"%X"`, ", ")+");", present),
		file("ternaries.v", "assign y = "+each(present[:15], "(a == 4'h%x) ? 4'h%x :\n")+"4'h2;", present),
		file("MATLAB's pages", "s =\n\n  Columns 1 through 3\n\n 12 5 6\n 9 0 10\n 3 14 15\n 4 7 1\n\n  Column 4\n\n 11\n 13\n 8\n 2\n", present),
		file("select.vhd", "with a select y <=\n"+each(present[:15], "x\"%[2]X\" when \"%04[1]b\",\n")+"x\"2\" when others;", present),
		file("remarks.vhd", "case a is\n"+each(present, "when \"%04b\" => y<=\"%04b\";--%[2]X\n")+"end case;", present),
		file("slices.vhd", "y(3 downto 0)<="+each(present[:15], "b\"%04[2]b\" when a(7 downto 4)=b\"%04[1]b\" else\n")+"b\"0010\";", present),
		file("else.vhd", "y <= "+each(present[:15], "x\"%[2]X\" when a = x\"%[1]X\" else\n")+"x\"2\";", present),
		file("string.sage", "from sage.all import *\nB = BooleanFunction(\"00100111\")", mux),
		file("signs under a label", "Input 0 1 2 3\nOutput +1 -1 -1 +1\n", []uint64{0, 1, 1, 0}),
		file("signs under titles", "first\n+1, +1, -1, +1\nsecond\n+1, -1, -1, -1\n", []uint64{0, 0, 1, 0}, []uint64{0, 1, 1, 1}),
		file("numbered titles", "Box 1\n"+list+"\nBox 2 (inverse)\n"+other, present, gift),
		file("a log of figures", "step 1 loss 0.5\nstep 2 loss 0.25\nS = ["+list+"]", present),
		file("numbered functions", "Function 1: 0xe4\nFunction 2: 0xe4\nFunction 3: 0xe4\nFunction 4: 0xe4\n", mux, mux, mux, mux),
		file("one name twice.c", "#if SMALL\nint S[] = {"+list+"};\n#else\nint S[] = {"+other+"};\n#endif", gift).with(Options{Name: "S.2"}),
		file("default by n.c", "switch (x) {\ncase 2: case 5: return 1;\ncase 6: return 1;\ncase 7: return 1;\ndefault: return 0;\n}", mux).with(Options{N: 3}),
		file("others.vhd", "type t is array (0 to 7) of std_logic;\nconstant B : t := (2 => '1', 5 => '1', 6 => '1', 7 => '1', others => '0');", mux),
		file("two tables of a paper", "x "+join(upTo(16), "%d", " ")+"\nS(x) "+list+"\nx "+join(upTo(16), "%d", " ")+"\nS(x) "+other, present, gift),
		file("a column from its label", "S = "+join(present, "%d", "\n"), present),
		file("a name like a variable", "g1,00100111", mux),
		file("Sage transcript", "sage: S = SBox(["+list+"])\nsage: S.nonlinearity()\n4\nsage: S.is_apn()\nFalse\n", present),
		file("MATLAB transcript", ">> S\n\nS =\n\n  "+join(present, "%d", "  ")+"\n\n>> numel(S)\n\nans =\n\n  16\n", present),
		file("log", "2024-01-02 10:30:00,125 INFO start, seed 42\n2024-01-02 10:30:01,500 INFO best S-box: "+join(present, "%d", " ")+
			"\n2024-01-02 10:30:02,750 INFO round times: [0.5, 0.25, 0.5, 0.75]\n2024-01-02 10:30:03,000 INFO nonlinearity = 4\n", present),
	}
}

func circuitSamples() []sample {
	xor := []uint64{0, 1, 1, 0}
	return []sample{
		file("blif", ".model m\n.inputs a b \\\n c\n.outputs y\n.names t u y\n00 0\n.names a b t\n01 1\n.names a c u\n11 1\n.end\n", mux),
		file("blif with numbers", ".inputs x1 x0\n.outputs y1 y0\n.names x0 y0\n1 1\n.names y1\n1\n", []uint64{2, 3, 2, 3}),
		file("pla with a phase", ".i 2\n.o 1\n.phase 1\n11 1\n.e\n", []uint64{0, 0, 0, 1}),
		file("minterms", "f(a,b,c) = Σm(2, 3, 5, 7)", mux),
		file("minterms from x0", "f(x2,x1,x0) = \\sum m(2,5,6,7)", mux),
		file("minterms, first lowest", "f(a,b,c) = Σ(2,5,6,7)", mux).with(Options{Order: "lsb"}),
		file("minterms as a sum", "F(A,B) = m1 + m2", xor),
		file("minterms by n", "n = 3\nminterms: 2, 5, 6, 7", mux),
		file("minterms under a title", "Minterms:\n2 5 6 7", mux).with(Options{N: 3}),
		file("minterms from another code page", "f(a,b) = Óm(1,2)", xor),
		file("maxterms", "g(a,b) = ΠM(0,3)", xor),
		file("digit monomials", "+2+12+13", mux),
		file("two blocks", "x1*y1 + x2*y1 + y1", []uint64{0, 0, 0, 0, 1, 0, 0, 1}),
		file("words", "iv + carry*iv + carry*key", mux),
		file("a report", "Inversion in GF(2^2)=GF4\nmodulus = 1 + t^1 + t^2\ninput = a0 + (a1) t^1\n\nb0 = a0 + a1\n\nb1 = a1\n\n"+
			"b0 has 2 terms, at positions: [2, 3, 5, 8]\nANF(b0) [bit encoding]: 0110011001100110\n", []uint64{0, 1, 3, 2}),
		file("remarks.anf", "c a toy system\nx1 + x2\nc solved: x1 + 1\n", xor),
		file("two systems", "y0 = x1 + x2\ny1 = x1*x2\nz0 = x1*x2\nz1 = x1 + x2\n", []uint64{0, 1, 1, 2}, []uint64{0, 2, 2, 1}),
		file("a formula and its table", "f = x1 + x2\n0 1 1 0\n", xor),
		file("cube", "x^3", []uint64{0, 1, 3, 4, 5, 6, 7, 2}).with(Options{N: 3}),
		file("cube by its modulus", "modulus: t^3 + t + 1\nF(x) = x^{2^1+1}", []uint64{0, 1, 3, 4, 5, 6, 7, 2}),
		file("inverse", "g^3 + g + 1 = 0\nx^-1", []uint64{0, 1, 5, 6, 7, 2, 3, 4}),
		file("coefficients by flag", "3*x^2 + (x + 1)^2", []uint64{1, 3, 0, 2}).with(Options{N: 2, Base: 10}),
		file("letters of a ring", "R.<a,b,c> = BooleanPolynomialRing()\nf = a*c\n", []uint64{0, 0, 0, 0, 0, 1, 0, 1}),
		file("several minterms", "s(a,b) = Σm(1,2)\nc(a,b) = Σm(3)", xor, []uint64{0, 0, 0, 1}),
		file("numbered rows.csv", "m,x,y,F\n0,0,0,0\n1,0,1,1\n2,1,0,0\n3,1,1,0\n", []uint64{0, 0, 1, 0}),
		file("trace", "f(x) = Tr(g*x^2) over GF(2^2)", []uint64{0, 1, 0, 1}),
		file("AES in one variable", "0x05 x^254 + 0x09 x^253 + 0xf9 x^251 + 0x25 x^247 + 0xf4 x^239 + x^223 + 0xb5 x^191 + 0x8f x^127 + 0x63", aes).with(Options{Modulus: "0x11b"}),
		file("pairs", wrap(slices.Concat(pairsOf(present), pairsOf(gift)), 8, "%x", " ", "%[1]s\n"), present, gift),
		file("rows by n", wrap(slices.Concat(present, gift, gift, present), 16, "%d", ",", "%[1]s\n"), slices.Concat(present, gift), slices.Concat(gift, present)).with(Options{N: 5}),
		file("constant truth values.csv", "p,q,out\nT,T,F\nT,F,F\nF,T,F\nF,F,F\n", make([]uint64, 4)),
		file("inputs as one string", "AB | Y\n00 | 0\n01 | 1\n10 | 0\n11 | 0\n", []uint64{0, 0, 1, 0}),
		file("named inputs.csv", "first,second,value\n0,0,1\n1,1,0\n0,1,1\n1,0,1\n", []uint64{1, 1, 1, 0}),
	}
}

func pairsOf(entries []uint64) (pairs []uint64) {
	for i, v := range entries {
		pairs = append(pairs, uint64(i), v)
	}
	return pairs
}

func faultyPrograms() []fault {
	list := join(present, "%d", ", ")
	return []fault{
		bad("no table.m", "function y = f(v)\ny = mod(v,29);\nend", "no table"),
		bad("no table.c", cCode, "no table"),
		bad("arithmetic.py", "def f(a, b):\n    y = a + b\n    return y\n", "no table"),
		bad("unknown name.c", "int S[16] = {"+list+"};", `"T"`, "has S").with(Options{Name: "T"}),
		bad("shifts among entries.c", "int S[4] = {1<<2, 3, 1, 0, 5, 6, 7};", "not a number"),
		bad("reversed.py", "S = list(reversed(["+list+"]))", "expression"),
		bad("sliced.py", "S = ["+list+"][::-1]", "expression"),
		bad("transposed.m", "S = [0 1; 3 2]';", "expression"),
		bad("concatenated.v", "localparam [63:0] S = {"+join(present, "4'h%x", ", ")+"};", "which end", "--format list"),
		bad("wildcard.v", "casez (a)\n"+each(present[:8], "4'd%d: y = 4'd%d;\n")+"4'b1???: y = 4'd0;\nendcase", "line 10"),
		bad("open default.c", "switch (x) {\n"+each(present[:5], "case %d: return %d;\n")+"default: return 0;\n}", "--n"),
		bad("hex rows of no permutation.java", "String[] B = {"+wrap(randomEntries(1, 256, 256), 16, "%02x", "", "\"%[1]s\",\n")+"};", "ambiguous", "--outputs 8", "--n 11"),
		bad("slip in the last line", "cafe\ncafg\n", "line 2"),
		bad("two headers", "a b c d\n0 1 2 3\n4 5 6 7\n8 9 0 1\n", "ambiguous", "--format list"),
		bad("a formula and another table", "f = x1*x2\n0 1 1 0\n", "--format anf", "--format list"),
		bad("steps among the outputs", "y0 = x1*x2\ny1 = y0 + x3\n", "y0 is defined on line 1"),
		bad("constants.c", "int key[4] = {0x2b7e, 0x1516, 0x28ae, 0xd2a6};\nint iv[4] = {9, 8, 77, 6};", "--name", "key (line 1"),
		bad("ragged.c", "int S[3][8] = {{0, 1, 2, 3}, {4, 5, 6, 7}, {8, 9, 10, 11, 12, 13, 14, 15}};", "different lengths"),
		bad("univariate, decimal or hex", "05*x^3", "--base 16").with(Options{N: 8}),
		bad("univariate, other degree", "x^3 mod x^4+x+1", "degree 4").with(Options{N: 5}),
		bad("minterms of a range", "f(a,b,c) = Σm(1,3-6)", "write them all out"),
		bad("blif with a loose end", ".inputs a\n.outputs y\n.names a b y\n11 1\n", `"b"`),
		bad("a key.py", "K = ["+join(upTo(16), "%d", ", ")+"]", "--name"),
		bad("nested.v", "case (r)\n0: case (c)\n"+each(present, "%d: y = %d;\n")+"endcase\n1: case (c)\n"+each(gift, "%d: y = %d;\n")+"endcase\nendcase", "--name", "y.2"),
		bad("logic", "a'b + ab'", "OR or NOT"),
		bad("steps", "t1 = x1*x2\ny0 = t1 + x3\ny1 = x1 + x2\n", "t1 is defined on line 1"),
		bad("slip among variables", "x1*x2 + xl", "slip"),
		bad("words or products", "key + iv", "ambiguous", "*"),
		bad("minterms without n", "Σm(1,2)", "--n"),
		bad("minterms that are open", "f(a,b) = Σm(1) + d(2)", "don't-care"),
		bad("minterms past the last", "f(a,b) = Σm(1,4)", "term 4"),
		bad("univariate without a field", "x^3 + g*x^10", "--n", "--modulus"),
		bad("univariate, reducible", "x^3", "irreducible").with(Options{Modulus: "x^4+1"}),
		bad("univariate, two roots", "a*x^3 + b*x^5", "both a and b").with(Options{N: 4}),
		bad("univariate, too large", "x^3", "limit").with(Options{N: 40}),
		bad("blif with a latch", ".inputs a\n.outputs y\n.latch a y 0\n", "line 3", ".latch"),
		bad("blif with a loop", ".inputs a\n.outputs y\n.names a y y\n11 1\n", "itself"),
		bad("floats.bin", npyData(converted[float64](bits256)), "--format packed", "--format float64"),
		bad("integers.bin", npyData(converted[uint32](aes)), "--format int32"),
		bad("infinite", "0.5\n1.5\n-inf\n2\n", "line 3", "infinite"),
		bad("signed bytes or reals", "-120 3 100 7", "--outputs 8", "--values real"),
	}
}

func npyData(items any) string {
	_, data, _ := strings.Cut(npyFile("<", "", "", items), "\n")
	return data
}

func TestRealValues(t *testing.T) {
	for _, s := range []sample{
		file("unasked", "1500 -2.5 0 3"),
		file("column", "value\n1500\n-2.5\n0\n3\n"),
		file("decimal commas", "1500,0;-2,5;0,0;3,0"),
		file("points.csv", "x1,x2,f\n1,1,3\n0,0,1500\n1,0,-2.5\n0,1,0\n"),
		file("MATLAB's factor", "r =\n\n   1.0e+03 *\n\n    1.5000\n   -0.0025\n         0\n    0.0030\n"),
		file("npy", npyFile("<f8", "False", "(4,)", []float64{1500, -2.5, 0, 3})),
		file("raw", npyData([]float32{1500, -2.5, 0, 3})).with(Options{Format: "float32"}),
		file("rows by flag", "1500 -2.5\n0 3").with(Options{Values: "real"}),
	} {
		functions, err := readText(t, s.name, s.text, s.opts)
		if err != nil {
			t.Error(err)
			continue
		}
		got := must.Get(functions[0].Component(0)).Table()
		near := func(a, b complex128) bool { return cmplx.Abs(a-b) < 1e-9 }
		if !got.IsReal() || !slices.EqualFunc(got.Phases(), []complex128{1500, -2.5, 0, 3}, near) || !strings.Contains(functions[0].String(), "real values") {
			t.Errorf("%s: got %v, read as %v", s.name, got.Phases(), functions[0])
		}
	}
	if got := must.Get(only(t, "3 4i -2 1+1j", Options{Values: "amplitudes"}).Amplitudes()); !slices.Equal(got, []complex128{3, 4i, -2, 1 + 1i}) {
		t.Errorf("the amplitudes are %v", got)
	}
}

// Whatever is not read is named.
func TestOmissionsAreNoted(t *testing.T) {
	list := join(present, "%d", ", ")
	for text, want := range map[string]string{
		"Table 3\n\n" + list + "\nPage 7 of 12\n":                          "lines 1, 4 skipped",
		"int S[] = {" + list + "};\nint rc[] = {1, 2, 4, 8, 3};\n" + cCode: "rc (line 2, 5 entries)",
		"y0 = x1*x2\ny1 = x1 + x2\nterms of y0: [1, 2, 3, 4]\n":            "line 3 skipped",
		"x1,x2,f,weight\n0,0,1,2.5\n1,0,1,1\n0,1,0,1\n1,1,1,3\n":           "not read: weight",
		"A B | Y\n0 0 | 0\n0 1 | 1\n1 0 | 0\n1 1 | 0\n":                    "x1, x2, ... are A, B",
		"x^3 over GF(2^6)": "t^6 + t^4 + t^3 + t + 1",
	} {
		if got := only(t, text, Options{}).Reading.String(); !strings.Contains(got, want) {
			t.Errorf("%q is read as %s", text, got)
		}
	}
}
