package table

import (
	"slices"
	"strings"
)

var (
	overF3   = Options{P: 3}
	bits256  = randomEntries(1, 256, 2)
	des      = randomEntries(2, 64, 16) // six inputs and four outputs
	shuffled = []int{5, 2, 7, 0, 3, 6, 1, 4}
	inOrder  = []int{0, 1, 2, 3, 4, 5, 6, 7}
)

func stringSamples() []sample {
	f43, majority := []uint64{1, 1, 0, 0, 0, 0, 1, 0}, []uint64{0, 0, 0, 1, 0, 1, 1, 1}
	reversed := slices.Clone(bits256)
	slices.Reverse(reversed)
	nibbles := make([]uint64, 64)
	for i, b := range reversed {
		nibbles[i/4] = nibbles[i/4]<<1 | b
	}
	return []sample{
		file("hex", "43\n", f43),
		file("hex in capitals", "0XE8", majority),
		file("hex of decimal digits", "8000", append(make([]uint64, 15), 1)),
		file("hex of bits.hex", "01", []uint64{1, 0, 0, 0, 0, 0, 0, 0}),
		file("hex of bits by flag", "01", []uint64{1, 0, 0, 0, 0, 0, 0, 0}).with(Options{Format: "hex"}),
		file("hex like a float", "1e10", []uint64{0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0}),
		file("hex like binary", "0b10", []uint64{0, 0, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 0, 0, 0, 0}).with(Options{Format: "hex"}),
		file("hex without its zeros", "0x8", []uint64{0, 0, 0, 1, 0, 0, 0, 0}).with(Options{N: 3}),
		file("hex of one variable", "2", []uint64{0, 1}).with(Options{N: 1, Format: "hex"}),
		file("hex in Sage", "from sage.crypto.boolean_function import BooleanFunction\nf = BooleanFunction(\"43\")\n", f43),
		file("hex printed by Sage", "'e8'\n", majority),
		file("hex with a name", "n = 3\nmaj = e8\n", majority),
		file("hex under a title", "Table 2024\n\ne8\n", majority),
		file("long hex", join(nibbles, "%x", ""), bits256),
		file("hex in groups", wrap(nibbles, 4, "%X", "", "%[1]s "), bits256).with(Options{N: 8}),
		file("hex in groups by flag", wrap(nibbles, 8, "%X", "", "%[1]s "), bits256).with(Options{Format: "hex"}),
		file("hex wrapped", wrap(nibbles, 32, "%x", "", "%[1]s\n"), bits256).with(Options{N: 8}),
		file("hex wrapped unevenly", wrap(nibbles, 25, "%x", "", "%[1]s\n"), bits256),
		file("hex with a type", "uint32_t tt = 0x43434343UL;", slices.Repeat(f43, 4)),
		file("hex with underscores", "localparam TT = 32'h4343_4343;", slices.Repeat(f43, 4)),
		file("hex continued", "e8e8\\\n4343\n", slices.Concat(f43, f43, majority, majority)),
		file("hex in joined strings", "tt = (\"e8e8\"\n      \"4343\")\n", slices.Concat(f43, f43, majority, majority)),
		file("hex in added strings", "tt = 'e8e8' + \\\n  '4343'\n", slices.Concat(f43, f43, majority, majority)),
		file("hex in listed strings", "tt = (\"43\",\n      \"e8\")\n", f43, majority).with(Options{N: 3}),
		file("hex as bytes", "S = bytes.fromhex('"+join(des, "%02x", "")+"')", des),
		file("several hex", "43\ne8\n", f43, majority),
		file("several hex by flag", "# two\n43\n\n0xe8\n43\n43\n", f43, majority, f43, f43).with(Options{Format: "hex"}),
		file("several sizes", "8\n43\n", []uint64{0, 0, 0, 1}, f43).with(Options{Format: "hex"}),
		file("several named", "f: 0x43\ng: 0xe8\n", f43, majority),
		file("vbf", "3f", []uint64{0, 0, 1, 1, 1, 1, 1, 1}).with(Options{Format: "vbf", Order: "lsb"}),
		file("vbf is x1 or x2", "3f", []uint64{0, 1, 1, 1, 0, 1, 1, 1}).with(Options{Format: "vbf"}),
		file("bits", "00100111\n", mux),
		file("bits, x1 highest", "00100111\n", []uint64{0, 0, 1, 1, 0, 1, 0, 1}).with(Options{Order: "msb"}),
		file("bits of one variable", "01", []uint64{0, 1}),
		file("bits in R", "f <- BooleanFunction(\"00100111\")", mux),
		file("bits under their n", "8\n"+join(bits256, "%d", ""), bits256),
		file("column under its count", "256\n"+join(bits256, "%d", "\n"), bits256),
		file("row named f", "f,"+join(mux, "%d", ","), mux),
		file("bits under a docstring", "\"\"\"Inputs 0 1 2 3\nof table [7].\"\"\"\nf = ["+join(mux, "%d", ", ")+"]", mux),
		file("bits in groups", "0010 0111", mux),
		file("bits wrapped", wrap(bits256, 80, "%d", "", "%[1]s\n"), bits256),
		file("bits wrapped evenly", wrap(bits256, 64, "%d", "", "%[1]s\n"), bits256).with(Options{N: 8}),
		file("several bits", "00100111\n00010111\n", mux, majority),
		file("several bits by flag", "My 2 functions\n0 0 1 0 0 1 1 1\n0110\n1 -1\n", mux, []uint64{0, 1, 1, 0}, []uint64{0, 1}).with(Options{Format: "bits"}),
		file("several with names", "xor 0110\nand 0001\n", []uint64{0, 1, 1, 0}, []uint64{0, 0, 0, 1}).with(Options{Format: "bits"}),
		file("several long.bits", wrap(bits256, 128, "%d", "", "%[1]s\n"), bits256[:128], bits256[128:]),
		file("signs", "++-++---\n", mux),
		file("trits", "120021111", ternary).with(overF3),
		file("several trits", "120021111\n012\n", ternary, upTo(3)).with(Options{P: 3, Format: "bits"}),
		file("abc.truth", "11100100\n11101000\n", []uint64{0, 0, 1, 2, 0, 3, 3, 3}),
		file("nibbles", "C56B90AD3EF84712", present).with(Options{SBox: true}),
		file("nibbles by flag", "C56B90AD3EF84712", present).with(Options{Outputs: 4}),
		file("bytes in a string", join(aes, "%02x", ""), aes).with(Options{SBox: true}),
		file("peigen", "PRESENT,0c05060b09000a0d030e0f0804070102\n", present),
		file("peigen of two", "name,LUT\nPRESENT,"+join(present, "%02x", "")+"\n3D S1; "+join(gift, "%02X", "")+"\n", present, gift),
		file("peigen that expands", "f,9f3c00e1", []uint64{0x9f, 0x3c, 0, 0xe1}),
		file("a name and a table", "maj,e8", majority).with(Options{Format: "hex"}),
		file("peigen with more fields", "Cipher,LUT,Degree\n\"S, 1\","+join(present, "%02x", "")+",3\n", present),
		file("peigen with a name like hex", "E2,"+join(present, "%02x", "")+",True\n", present),
		file("peigen backwards", join(present, "%02x", "")+";PRESENT\n", present),
		file("colours", "\x1b[1;32me8\x1b[0m\n", majority),
		file("peigen of bytes", "AES,"+join(aes, "%02x", ""), aes),
	}
}

func listSamples() []sample {
	return []sample{
		file("spaces", "0 0 1 0 0 1 1 1", mux),
		file("commas", "0,0,1,0,0,1,1,1,\n", mux),
		file("semicolons", "(0; 0; 1; 0; 0; 1; 1; 1)", mux),
		file("signs", "[1, 1, -1, 1, +1, -1, -1, -1]", mux),
		file("typeset signs", "1\u00a01\u2009−1 1 1 –1 −1 −1", mux),
		file("truth values", "(False, False, True, False, False, True, True, True)", mux),
		file("R", "f <- c(F, F, T, F, F, T, T, T)", mux),
		file("R printed", "[1] 0 0 1 0 0 1 1 1", mux),
		file("R wrapped", " [1] 12  5  6 11  9  0\n [7] 10 13  3 14 15  8\n[13]  4  7  1  2\n", present),
		file("floats", "0.0 0.0 1.0 0. 0e0 1e+00 1.000 1", mux),
		file("savetxt", join(mux, "%d.000000000000000000e+00", "\n"), mux),
		file("decimal commas", "0,0;0,0;1,0;0,0;0,0;1,0;1,0;1,0", mux),
		file("decimal commas in a column", "value\n"+join(mux, "%d,0", "\n"), mux),
		file("a column", "f\n"+join(mux, "%d", "\n"), mux),
		file("wrapped digits", wrap(bits256, 16, "%d", " ", "%[1]s\n"), bits256),
		file("wrapped digits with commas", wrap(bits256, 8, "%d", ", ", "%[1]s,\n"), bits256),
		file("NTL vector", "[["+join(bits256, "%d", " ")+"]]", bits256),
		file("cube", "[[[0 0]\n  [1 0]]\n\n [[0 1]\n  [1 1]]]", mux),
		file("a column of lists", "[[0],[0],[1],[0],[0],[1],[1],[1]]", mux),
		file("non-square", "0,0,0,1,0,0,1,3", []uint64{0, 0, 0, 1, 0, 0, 1, 3}),
		file("identity", wrap(upTo(256), 16, "%d", " ", "%[1]s\n"), upTo(256)),
		file("bit permutation", "0 4 8 12\n1 5 9 13\n2 6 10 14\n3 7 11 15", []uint64{0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15}),
		file("ternary", "1,2,0,0,2,1,1,1,1", ternary).with(overF3),
		file("balanced ternary", "1 -1 0 0 -1 1 1 1 1", ternary).with(Options{P: 3, Values: "field"}),
		file("troika", join(troika, "%d", " "), troika).with(overF3),
		file("troika in rows", wrap(troika, 9, "%d", " ", "%[1]s\n"), troika).with(overF3),
		file("over F_11", "3 10 0 1 4 7 7 2 10 9 5", []uint64{3, 10, 0, 1, 4, 7, 7, 2, 10, 9, 5}).with(Options{P: 11, Format: "bits"}),
		file("decimal", join(present, "%d", ", "), present),
		file("padded decimal", join(present, "%02d", " "), present),
		file("one a line", join(present, "%d", "\n"), present),
		file("size first", "4\n"+join(present, "%d", " "), present),
		file("bare hex", join(present, "%X", " "), present),
		file("bare hex rows", wrap(aes, 8, "%02x", " ", "%[1]s\n"), aes),
		file("bare hex unpadded", wrap(aes, 16, "%x", ",", "%[1]s\n"), aes),
		file("bare hex a line", join(aes, "%02x", "\n"), aes),
		file("hex by flag", "71 03 10 23", []uint64{0x71, 3, 0x10, 0x23}).with(Options{Base: 16}),
		file("assembler", "sbox: db "+join(present, "0%Xh", ", "), present),
		file("binary", join(present, "%04b", " "), present),
		file("binary a line", join(present, "%04b", "\n"), present),
		file("binary marked", "["+join(present, "%#b", ", ")+"]", present),
		file("DES rows", wrap(des, 16, "%d", " ", "%[1]s\n"), des),
		file("blank rows", "12 5 6 11\n9 0 10 13\n\n3 14 15 8\n4 7 1 2\n", present),
		file("titles", "Table 3: the 4-bit S-box (see [1, 2])\nExported 2024-01-02 10:30:00\n\n"+join(present, "%d", " ")+"\nPage 7 of 12\n", present),
		file("labelled", "S-box: "+join(present, "%d", " "), present),
		file("full-width", "１２，５，６，１１，９，０，１０，１３，３，１４，１５，８，４，７，１，２", present),
		file("two titled", "PRESENT\n"+wrap(present, 8, "%d", " ", "%[1]s\n")+"\nGIFT\n"+wrap(gift, 8, "%d", " ", "%[1]s\n"), present, gift),
		file("two named", "S0: "+join(present, "%d", " ")+"\nS1: "+join(gift, "%d", " "), present, gift),
		file("two by flag", join(present, "%d", " ")+"\n"+join(gift, "%d", " "), present, gift).with(Options{N: 4}),
		file("three", wrap(slices.Concat(present, gift, present), 16, "%d", " ", "%[1]s\n"), present, gift, present),
		file("matrix.tt", "["+spaced(join(des, "[%04b]", "\n"))+"]", des),
		file("matrix in brackets", "["+spaced(join(des, "[%04b]", "\n"))+"]", des),
		file("matrix of a bijection", spaced(join(present, "%04b", "\n")), present),
		file("matrix by flag", join(des, "%04b", "\n"), des).with(Options{Format: "matrix"}),
		file("matrix of Sage", spaced(join(randomEntries(3, 32, 32), "[%05b]", "\n")), randomEntries(3, 32, 32)),
	}
}

func codeSamples() []sample {
	list, hex := join(present, "%d", ", "), wrap(aes, 16, "0x%02x", ", ", "    %[1]s, // row %[2]d\n")
	signed := make([]string, 256)
	for i, v := range aes {
		signed[i] = strings.Replace(join([]uint64{min(v, 256-v)}, "%d", ""), "", strings.Repeat("-", int(v/128)), 1)
	}
	return []sample{
		file("C", "#include <stdint.h>\n/* FIPS 197,\n figure 7 */\nstatic const uint8_t s[256] = {\n"+hex+"};\n", aes),
		file("C in two dimensions", "u8 S[16][16] = {\n"+wrap(aes, 16, "0x%02X", ",", "{%[1]s},\n")+"};", aes),
		file("C with more", "#define N 16\nconst int S[N] = {"+list+"};\nint rcon[5] = {1, 2, 4, 8, 16};\n"+
			"int main(int argc, char **argv) {\n for (int i = 0; i < 16; i++) printf(\"%d\\n\", S[i & 0xf] << 4);\n return f(1, 2);\n}\n", present),
		file("C local", "void f(void) {\n unsigned char s[] = {"+join(present, "%du", ", ")+"};\n g(s, 16);\n}", present),
		file("C pair", "u8 sbox[16] = {"+list+"};\nu8 other[16] = {"+join(gift, "%d", ",")+"};", present, gift),
		file("C macro", "#define SBOX { \\\n"+list+" }\n", present),
		file("C++", "constexpr std::array<uint8_t, 16> s{{"+list+"}};", present),
		file("Go", "package main\n\nimport (\n\t\"fmt\"\n)\n\nvar s = [256]byte{\n"+hex+"}\n", aes),
		file("Go slice", "s := []uint8{"+list+"}", present),
		file("Python", "\"\"\"The S-box, 4 to 4 bits.\"\"\"\nSBOX = (  # 16 entries\n"+list+",\n)\n", present),
		file("Python session", ">>> f\n["+list+"]\n>>> ", present),
		file("Python bytes", "s = b'"+join(present, `\x%02x`, "")+"'", present),
		file("Python strings", "["+join(present, "'%#x'", ", ")+"]", present),
		file("Python dict", "s = {"+each(present, "%d: %d, ")+"}", present),
		file("Python pairs", "["+each(present, "(%d, %d), ")+"]", present),
		file("Python points", "{(0, 0): 1, (0, 1): 0, (1, 0): 1, (1, 1): 1}", []uint64{1, 1, 0, 1}),
		file("NumPy", "np.array(["+list+"], dtype=np.uint8).reshape(4, 4)", present),
		file("NumPy printed", "[12  5  6 11  9  0 10 13\n  3 14 15  8  4  7  1  2]", present),
		file("NumPy repr", "array([[12,  5,  6, 11],\n [ 9,  0, 10, 13],\n [ 3, 14, 15,  8],\n [ 4,  7,  1,  2]], shape=(4, 4), dtype=uint8)", present),
		file("NumPy scalars", "["+join(present, "np.int64(%d)", ", ")+"]", present),
		file("NumPy floats", "[0. 0. 1. 0. 0. 1. 1. 1.]", mux),
		file("Sage", "from sage.crypto.sbox import SBox\nsage: S = SBox("+list+", big_endian=False)\n", present),
		file("Sage list", "S = SBox(["+list+"])", present),
		file("Sage vector", "vector(GF(2), [0,0,1,0,0,1,1,1])", mux),
		file("Sage matrix", wrap(aes, 16, "%3d", " ", "[%[1]s]\n"), aes),
		file("Rust", "#[rustfmt::skip]\npub const SBOX: [u8; 16] = [0xcu8, "+join(present[1:], "%#x", ", ")+"];", present),
		file("Java", "class A {\n private static final byte[] S = new byte[] {"+join(aes, "(byte) 0x%02x", ", ")+"};\n}", aes),
		file("Java signed", "byte[] s = {"+strings.Join(signed, ", ")+"};", aes),
		file("MATLAB", "% S-box\ns = [12 5 6 11 9 0 10 13 ...\n 3 14 15 8 4 7 1 2];", present),
		file("MATLAB matrix", "s = [12 5 6 11; 9 0 10 13; 3 14 15 8; 4 7 1 2]", present),
		file("MATLAB printed", "s =\n\n  Columns 1 through 10\n\n  12 5 6 11 9 0 10 13 3 14\n\n  Columns 11 through 16\n\n  15 8 4 7 1 2\n", present),
		file("Mathematica", "(* 4 bits *)\ns = {"+join(present, "16^^%x", ", ")+"};", present),
		file("Mathematica rules", "{"+each(present[:15], "%d -> %d, ")+"15 -> 2}", present),
		file("Magma", "S := [ GF(2) | 0, 0, 1, 0, 0, 1, 1, 1 ];", mux),
		file("Lua", "-- 16 entries\nreturn {"+list+"}", present),
		file("Julia", "const S = UInt8["+join(present, "0x%02x", ", ")+"]", present),
		file("JSON", `{"name": "PRESENT", "n": 4, "sbox": [`+list+`]}`, present),
		file("JSON records", "["+strings.TrimSuffix(each(present, `{"y": %[2]d, "x": %[1]d},`), ",")+"]", present),
		file("JSON columns", `{"x": [`+join(upTo(16), "%d", ",")+`], "y": [`+list+`]}`, present),
		file("YAML", "sbox:\n"+join(present, "  - %d", "\n"), present),
		file("Verilog", "module sbox(input [3:0] x, output reg [3:0] y);\nalways @(*) case (x)\n"+each(present, "  4'h%X: y = 4'h%X;\n")+"endcase\nendmodule\n", present),
		file("VHDL", each(present, "when \"%04b\" => y <= x\"%X\";\n"), present),
		file("switch", each(present, "case %d: return %d;\n"), present),
		file("assignments", each(present, "S[%d] = %d\n"), present),
	}
}

func gridSamples() []sample {
	index, hexIndex := join(upTo(16), "%d", " "), join(upTo(16), "%X", " ")
	rule := "+--+--+--+\n"
	return []sample{
		file("index row", index+"\n"+join(present, "%d", " "), present),
		file("index row from 1", "1 2 3 4 5 6 7 8\n0 0 1 0 0 1 1 1", mux),
		file("paper", "Table 1. The S-box\nx "+hexIndex+"\nS[x] "+join(present, "%X", " "), present),
		file("paper in one line", "x "+hexIndex+" S(x) "+join(present, "%X", " "), present),
		file("paper with a subscript", "𝑥 "+hexIndex+"\nS 1 (x) "+join(present, "%x", " "), present),
		file("paper with f", "x 0 1 2 3 4 5 6 7\nf 0 0 1 0 0 1 1 1", mux),
		file("paper in binary", "x "+join(upTo(16), "%04b", " ")+"\nS(x) "+join(present, "%04b", " "), present),
		file("paper in bands", "x 0 1 2 3 4 5 6 7\nS(x) 12 5 6 11 9 0 10 13\nx 8 9 10 11 12 13 14 15\nS(x) 3 14 15 8 4 7 1 2", present),
		file("bands without names", "0 1 2 3 4 5 6 7\n12 5 6 11 9 0 10 13\n8 9 10 11 12 13 14 15\n3 14 15 8 4 7 1 2", present),
		file("paper with two", "x "+hexIndex+"\nS0(x) "+join(present, "%X", " ")+"\nS1(x) "+join(gift, "%X", " "), present, gift),
		file("paper with coordinates", "x3 0 1 0 1 0 1 0 1\nx2 0 0 1 1 0 0 1 1\nx1 0 0 0 0 1 1 1 1\nf 0 0 1 1 0 1 0 1", mux),
		file("paper with a line a cell", "x\n"+join(upTo(16), "%X", "\n")+"\nS(x)\n"+join(present, "%X", "\n"), present),
		file("points as strings", "x1x2 | f\n00 | 1\n01 | 0\n10 | 1\n11 | 1\n", []uint64{1, 1, 0, 1}),
		file("points as tuples", "(x1,x2)\tf\n(0,0)\t1\n(0,1)\t0\n(1,0)\t1\n(1,1)\t1\n", []uint64{1, 1, 0, 1}),
		file("a sentence", "The S-box is\n"+join(present, "%X", ", ")+".\n", present),
		file("Markdown", "| x | "+join(upTo(16), "%d", " | ")+" |\n|---|:--:|\n| **S(x)** | "+join(present, "%d", " | ")+" |\n", present),
		file("LaTeX", "\\begin{table}[h]\\centering\n\\caption{The 4-bit S-box of \\cite{a}}\n\\begin{tabular}{|c||*{16}{c|}}\\hline\n$x$ & "+
			join(upTo(16), "%X", " & ")+" \\\\ \\hline % inputs\n$S_{1}[x]$ & "+join(present, "\\texttt{%X}", " & ")+" \\\\[2pt]\n\\hline\\end{tabular}\n\\end{table}", present),
		file("LaTeX in one line", "$x$&"+join(upTo(16), "%d", "&")+"\\\\$\\pi(x)$&"+join(present, "$\\mathtt{%X}_x$", "&"), present),
		file("HTML", "<table><tr><th>x</th>"+join(upTo(16), "<td>%d</td>", "")+"</tr><tr><th>S(x)</th>"+join(present, "<td>%d</td>", "")+"</tr></table>", present),
		file("ruled", rule+"| |"+join(upTo(16), "%2x", "|")+"|\n"+rule+wrap(aes, 16, "%02x", "|", "|%[2]x|%[1]s|\n"+rule), aes),
		file("boxes", "┌─┬─┐\n│ │"+join(upTo(16), "%x", "│")+"│\n"+wrap(aes, 16, "%02x", "│", "│%[2]x│%[1]s│\n"), aes),
		file("corner", "x\\y "+hexIndex+"\n"+wrap(aes, 16, "%02X", " ", "%[2]X %[1]s\n"), aes),
		file("tens", "\t"+join(upTo(16), "%02x", "\t")+"\n"+wrap(aes, 16, "%02x", "\t", "%[2]x0\t%[1]s\n"), aes),
		file("place holders", join(upTo(16), "x%X", " ")+"\n"+wrap(aes, 16, "%02X", " ", "%[2]Xx %[1]s\n"), aes),
		file("dots", join(upTo(16), ".%x", " ")+"\n"+wrap(aes, 16, "%02x", " ", "%[2]x. %[1]s\n"), aes),
		file("decimal grid.csv", ","+join(upTo(16), "%d", ",")+"\n"+wrap(aes, 16, "%d", ",", "%[2]d,%[1]s\n"), aes),
		file("column labels", hexIndex+"\n"+wrap(aes, 16, "%02x", " ", "%[1]s\n"), aes),
		file("row labels", wrap(aes, 16, "%02x", " ", "%[2]x: %[1]s\n"), aes),
		file("named rows", wrap(aes, 16, "%d", " ", "Row %[2]d: %[1]s\n"), aes),
		file("dump", wrap(aes, 16, "%02x", " ", "%07[2]x0: %[1]s\n"), aes),
		file("index column", each(present, "%d\t%d\n"), present),
		file("index like decimal commas", "0,3\n1,0\n2,0\n3,0\n", []uint64{3, 0, 0, 0}),
		file("arrows", each(present, "%X → %X\n"), present),
		file("binary columns", each(present, "%04b %04b\n"), present),
		file("index in any order", "2,1\n0,3\n3,0\n1,3\n", []uint64{3, 3, 1, 0}),
		file("two pairs of columns", "0 3 4 1\n1 6 5 7\n2 0 6 2\n3 5 7 4\n", []uint64{3, 6, 0, 5, 1, 7, 2, 4}),
		file("index and bits", each(mux, "%[1]d 1 0 %[2]d\n"), []uint64{4, 4, 5, 4, 4, 5, 5, 5}),
		file("calls", "f(0,0) = 1\nf(0,1) = 0\nf(1,0) = 1\nf(1,1) = 1\n", []uint64{1, 1, 0, 1}),
	}
}

func csvSamples() []sample {
	rows := points(mux, 2, shuffled, ",")
	return []sample{
		file("one column.csv", "value\n"+join(mux, "%d", "\n"), mux),
		file("points.csv", "x1,x2,x3,value\n"+rows, mux),
		file("points without a header", rows, mux),
		file("points in spaces", "x1 x2 x3 | f(x1,x2,x3)\n---------+--\n"+points(mux, 2, inOrder, " "), mux),
		file("points from x0.tsv", "X0\tX1\tX2\tF\n"+points(mux, 2, shuffled, "\t"), mux),
		file("points in semicolons.csv", "sep=;\nMy table;;;\n;;;\nx1;x2;x3;y;\n"+strings.ReplaceAll(points(mux, 2, shuffled, ",0;"), "\n", ";\n"), mux),
		file("points by letters.csv", "a,b,c,f\n"+rows, mux),
		file("points by x, y, z.csv", "x,y,z,f\n"+rows, mux),
		file("points and any name.csv", "x1,x2,x3,label\n"+rows, mux),
		file("columns reversed.csv", "value,x2,x1\n1,0,0\n1,0,1\n0,1,0\n1,1,1\n", []uint64{1, 1, 0, 1}),
		file("more columns.csv", "id,x1,x2,value,note,weight\nA7,0,0,1,\"a, b\",2.5\nA8,1,0,1,,1\nB1,0,1,0,c,1\nB2,1,1,1,d,3\n", []uint64{1, 1, 0, 1}),
		file("a row twice.csv", "x1,x2,x3,value\n"+rows+"0,0,0,0\n", mux),
		file("savetxt.csv", "# x2,x1,value\n0,0,1\n0,1,1\n1,0,0\n1,1,1\n", []uint64{1, 1, 0, 1}),
		file("signs.csv", "0,0,-1\n1,0,-1\n0,1,1\n1,1,-1\n", []uint64{1, 1, 0, 1}),
		file("truth values.csv", "x1,x2,f\nFALSE,FALSE,TRUE\nTRUE,FALSE,TRUE\nFALSE,TRUE,FALSE\nTRUE,TRUE,TRUE\n", []uint64{1, 1, 0, 1}),
		file("outputs.csv", "x1,x2,y1,y0\n0,0,1,0\n1,0,1,1\n0,1,0,0\n1,1,0,1\n", []uint64{2, 3, 0, 1}),
		file("ternary.csv", points(ternary, 3, []int{8, 1, 4, 0, 2, 3, 7, 6, 5}, ","), ternary).with(overF3),
		file("pandas series.csv", ",0\n"+each(mux, "%d,%d\n"), mux),
		file("pandas frame.csv", ",x1,x2,f\n0,0,0,1\n1,0,1,0\n2,1,0,1\n3,1,1,1\n", []uint64{1, 1, 0, 1}),
		file("pandas printed", "   x2  x1  f\n0   0   0  1\n1   0   1  1\n2   1   0  0\n3   1   1  1\n", []uint64{1, 1, 0, 1}),
		file("pandas numbered.csv", "0,1,2,3\n"+rows, mux),
		file("R.csv", "\"\",\"x\"\n\"1\",1\n\"2\",1\n\"3\",0\n\"4\",1\n", []uint64{1, 1, 0, 1}),
		file("S-box.csv", "input,output\n"+each(present, "%#x,%#x\n"), present),
		file("S-box backwards.csv", "S(x),x\n"+each(present, "%[2]d,%[1]d\n"), present),
		file("S-box with any names.csv", "plain,cipher\n"+each(present, "%d,%d\n"), present),
	}
}

func formulaSamples() []sample {
	two := []uint64{0, 2, 0, 3} // x1*x2 and x1
	return []sample{
		file("stars", "x2 + x1*x2 + x1*x3", mux),
		file("side by side", "x2+x1x2+x1x3\n", mux),
		file("from zero", "y0 = a1 + a0 a1 + a0 a2;", mux),
		file("subscripts", "f(x_1, x_2, x_3) = x_2 - x_1 x_2 + x_1^2 x_3", mux),
		file("typeset", "The multiplexer\n\nf = x₂ ⊕ x₁·x₂ ⊕ x₁²x₃", mux),
		file("LaTeX", "\\[ f(x) = x_{2} \\oplus x_{1} \\cdot x_{2} \\oplus x_1x_3 \\]", mux),
		file("code", "y = x[1] ^ (x[0] & x[1]) ^ (x[0] & x[2]);", mux),
		file("wrapped", "x2 +\n x1*x2\n + x1*x3\n", mux),
		file("letters", "b + ab + ac", mux),
		file("a monomial like hex", "a0 a1", []uint64{0, 0, 0, 1}),
		file("outputs like hex", "y0 = a0 a1\ny1 = a0", two),
		file("a numbered equation", "f = x(2) + x(1)*x(2) + x(1)*x(3)   (2)", mux),
		file("one monomial", "x1x2", []uint64{0, 0, 0, 1}),
		file("more variables", "x1", []uint64{0, 1, 0, 1}).with(Options{N: 2}),
		file("Sage", "R.<x0,x1,x2> = BooleanPolynomialRing()\nf = x1*x2\n", []uint64{0, 0, 0, 0, 0, 0, 1, 1}),
		file("ternary", "x1*x2 + x2^2 + x1 + x2 + 1", ternary).with(overF3),
		file("ternary with minus", "x1*x2 − 2*x2² + x1 + x2 - 2 (mod 3)", ternary),
		file("outputs", "x1*x2\nx1\n", two),
		file("outputs, highest first.pol", "x1\nx1x2\n", two),
		file("a function a line", "x1*x2\nx1\n", []uint64{0, 0, 0, 1}, []uint64{0, 1, 0, 1}).with(Options{Outputs: 1}),
		file("outputs by number", "y1 = x1\ny0 = x1*x2\n", two),
		file("outputs in a list", "[x1*x2, x1]", two),
		file("outputs aligned", "\\begin{align*}\ny_0 &= x_1 x_2 \\\\\ny_1 &= x_1\n\\end{align*}", two),
		file("x0 in a later output", "x1\nx0*x1\n1\n", []uint64{4, 4, 5, 7}),
		file("JSON", `{"p":2,"n":2,"degree":2,"terms":[{"vars":[1,2],"num":1,"den":2}]}`, []uint64{0, 0, 0, 1}),
		file("JSON results", `{"found":true,"poly":{"p":3,"n":1,"terms":[{"vars":[1,1],"num":2,"den":3}]},"seed":1}`+"\n"+
			`{"terms":[{"re":1,"im":0,"poly":{"p":2,"n":1,"terms":[]}}]}`, []uint64{0, 2, 2}, []uint64{0, 0}),
		file("pla", "# overlap\n.i 3\n.o 1\n01- 1\n1-1 1\n-11 1\n.e\n", mux),
		file("pla without an end", ".i 2\n.o 2\n.p 2\n1- 01\n11|1~\n", two),
		file("pla with names", ".i 3\n.o 1\n.ilb x3 x2 x1\n.ob f\n-10 1\n1-1 1\n", mux),
		file("esop.pla", ".i 3\n.o 1\n.type esop\n-1- 1\n11- 1\n1-1 1\n", mux),
		file("on and off.pla", ".i 2\n.o 1\n.type fr\n0- 0\n10 0\n11 1\n", []uint64{0, 0, 0, 1}),
		file("no cubes.pla", ".i 1\n.o 1\n.e", []uint64{0, 0}),
		file("wide.pla", ".i 8\n.o 1\n-------1 1\n", append(make([]uint64, 128), slices.Repeat([]uint64{1}, 128)...)),
	}
}

func allSamples() []sample {
	return slices.Concat(stringSamples(), listSamples(), codeSamples(), gridSamples(), csvSamples(), formulaSamples(), programSamples(), circuitSamples())
}
