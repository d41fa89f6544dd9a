package table

import (
	"fmt"
	"maps"
	"math/bits"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cubicgl/cubicgl/internal/rng"
)

// functionsOn returns tables of several kinds. The structured ones are those
// most easily taken for an index or for labels.
func functionsOn(n int, seed uint64) map[string][]uint64 {
	size := 1 << n
	by := func(f func(x int) int) []uint64 {
		entries := make([]uint64, size)
		for x := range entries {
			entries[x] = uint64(f(x))
		}
		return entries
	}
	shuffle := rng.New(seed).Perm(size)
	return map[string][]uint64{
		"Boolean":     randomEntries(seed, size, 2),
		"compressing": randomEntries(seed, size, 4),
		"square":      randomEntries(seed, size, uint64(size)),
		"bytes":       randomEntries(seed, size, 256),
		"bijection":   by(func(x int) int { return shuffle[x] }),
		"zero":        by(func(int) int { return 0 }),
		"parity":      by(func(x int) int { return bits.OnesCount(uint(x)) % 2 }),
		"weight":      by(func(x int) int { return bits.OnesCount(uint(x)) }),
		"identity":    by(func(x int) int { return x }),
		"Gray code":   by(func(x int) int { return x ^ x>>1 }),
		"rotation":    by(func(x int) int { return (x<<1 | x>>(n-1)) % size }),
		"Toffoli":     by(func(x int) int { return x ^ x>>(n-1)&(x>>(n-2))&1 }),
	}
}

// stylesOf writes a table in many ways that all mean it.
func stylesOf(entries []uint64) map[string]string {
	size := len(entries)
	order := rng.New(uint64(size)).Perm(size)
	styles := map[string]string{
		"line":         join(entries, "%d", " "),
		"column":       join(entries, "%d", "\n"),
		"marked":       join(entries, "0x%02x", "\n"),
		"list":         "[" + join(entries, "%d", ", ") + "]",
		"floats":       join(entries, "%d.0", ","),
		"index row":    join(upTo(size), "%d", "\t") + "\n" + join(entries, "%d", "\t"),
		"index column": each(entries, "%d,%d\n"),
		"named rows":   "x " + join(upTo(size), "%x", " ") + "\nS(x) " + join(entries, "%#x", " "),
		"header":       "x;value\n" + each(entries, "%d;%d\n"),
		"points.csv":   points(entries, 2, order, ","),
		"peigen":       "box," + join(entries, "%02x", ""),
	}
	maps.Copy(styles, programStyles(entries))
	if slices.Max(entries) < 2 {
		maps.Copy(styles, booleanStyles(entries))
	}
	for perRow := 4; perRow < size && perRow <= 32; perRow *= 2 {
		add := func(name, text string) { styles[fmt.Sprint(name, " by ", perRow)] = text }
		add("rows", wrap(entries, perRow, "%d", " ", "%[1]s\n"))
		add("nested", "int s[]["+strconv.Itoa(perRow)+"] = {\n"+wrap(entries, perRow, "%d", ", ", "{%[1]s},\n")+"};")
		add("pairs", wrap(pairsOf(entries), 2*perRow, "%d", " ", "%[1]s\n"))
		add("decoded", "byte[][] s = {"+wrap(entries, perRow, "%02x", "", "Hex.decode(\"%[1]s\"),\n")+"};")
		add("code", "int s[] = {\n"+wrap(entries, perRow, "%#x", ", ", "%[1]s,\n")+"};")
		add("grid", "\t"+join(upTo(perRow), "%d", "\t")+"\n"+wrap(entries, perRow, "%d", "\t", "%[2]d\t%[1]s\n"))
	}
	return styles
}

func programStyles(entries []uint64) map[string]string {
	size, n := len(entries), bits.Len(uint(len(entries)))-1
	list, last := join(entries, "%d", ", "), entries[size-1]
	return map[string]string{
		"program.c":      fmt.Sprintf("static const int box[%d] = {%s};\nint rc[3] = {1, 2, 4};\n%s", size, list, cCode),
		"program.py":     "import sys\nS = (" + list + ")\ndef f(x):\n    return S[x // 2] % 3\n",
		"dictionary.py":  "T = {" + each(entries, "%d: %d, ") + "}",
		"cases.v":        "case (x)\n" + each(entries[:size-1], strconv.Itoa(n)+"'d%d: y = 8'd%d;\n") + fmt.Sprintf("default: y = 8'd%d;\nendcase", last),
		"descending.vhd": fmt.Sprintf("type t is array (%d downto 0) of std_logic_vector(7 downto 0);\nconstant S : t := (%s);", size-1, join(backwards(entries), `x"%02X"`, ", ")),
		"log":            "10:30:00 start\n10:30:01 table = [" + list + "]\n10:30:02 done in 2 s\n",
	}
}

// booleanStyles writes a Boolean function by its points, its minterms and its monomials.
func booleanStyles(entries []uint64) map[string]string {
	n := bits.Len(uint(len(entries))) - 1
	letters := strings.Split("abcdeghk"[:n], "")
	rows := func(zero, one string) (table string) {
		for i, v := range slices.Backward(entries) {
			for j := range n {
				table += []string{zero, one}[i>>j&1] + ","
			}
			table += []string{zero, one}[v] + "\n"
		}
		return table
	}
	var minterms, cubes, products, digits []string
	coefficients := slices.Clone(entries)
	for j := range n {
		for i := range coefficients {
			coefficients[i] ^= coefficients[i&^(1<<j)] & uint64(i>>j)
		}
	}
	for i, v := range entries {
		if first := int(bits.Reverse8(uint8(i)) >> (8 - n)); v == 1 {
			minterms, cubes = append(minterms, strconv.Itoa(first)), append(cubes, fmt.Sprintf("%0*b 1\n", n, first))
		}
		if product, digit := "1", ""; coefficients[i] == 1 {
			for j := range n {
				if i>>j&1 == 1 {
					product, digit = product+"*"+letters[j]+"1", digit+strconv.Itoa(j+1)
				}
			}
			products, digits = append(products, product), append(digits, digit)
		}
	}
	names := strings.Join(letters, ",")
	styles := map[string]string{
		"truth values.csv": names + ",out\n" + rows("F", "T"),
		"signs.csv":        names + ",out\n" + rows("1", "-1"),
		"columns":          strings.ReplaceAll(strings.ToUpper(names)+",Y\n"+rows("0", "1"), ",", " "),
		"minterms":         "f(" + names + ") = Σm(" + strings.Join(minterms, ",") + ")",
		"blif":             ".inputs " + strings.Join(letters, " ") + "\n.outputs y\n.names " + strings.Join(letters, " ") + " y\n" + strings.Join(cubes, ""),
		"blocks":           "f(" + strings.Join(letters, "1,") + "1) = 0*a1*b1 + " + strings.Join(append(products, "0"), " + "),
	}
	if len(digits) > 1 && digits[0] != "" && len(digits[len(digits)-1]) > 1 && strings.HasSuffix(digits[len(digits)-1], strconv.Itoa(n)) {
		styles["digit monomials"] = strings.Join(digits, "+")
	}
	return styles
}

var remedy = regexp.MustCompile(`--(format|n|outputs|base|values) (\w+)(?: --base (\d+))?`)

// remedies returns the options that an error suggests.
func remedies(err error) (all []Options) {
	for _, m := range remedy.FindAllStringSubmatch(err.Error(), -1) {
		v, _ := strconv.Atoi(m[2])
		base, _ := strconv.Atoi(m[3])
		all = append(all, map[string]Options{"format": {Format: m[2], Base: base}, "n": {N: v}, "outputs": {Outputs: v}, "base": {Base: v}, "values": {Values: m[2]}}[m[1]])
	}
	return all
}

// A file is read rightly, or refused with remedies of which one gives the function. It is never read as another.
func TestNoStyleIsMisread(t *testing.T) {
	read, refused := 0, 0
	for n := 3; n <= 8; n++ {
		for kind, entries := range functionsOn(n, uint64(n)) {
			for style, text := range stylesOf(entries) {
				s := file(fmt.Sprintf("%s, n = %d, as %s", kind, n, style), text, entries)
				_, err := readText(t, s.name, s.text, s.opts)
				if err == nil {
					s.check(t)
					read++
					continue
				}
				works := func(opts Options) bool {
					functions, err := readText(t, s.name, s.text, opts)
					if err != nil {
						return false
					}
					got, _ := functions[0].Entries()
					return len(functions) == 1 && slices.Equal(got, entries)
				}
				if refused++; !slices.ContainsFunc(remedies(err), works) {
					t.Errorf("no remedy works: %v", err)
				}
			}
		}
	}
	if refused*10 > read {
		t.Errorf("read %d files and refused %d", read, refused)
	}
}

// Each flag that an ambiguous file's error names gives a reading.
func TestRemediesWork(t *testing.T) {
	for _, f := range ambiguousFiles() {
		_, err := readText(t, f.name, f.text, f.opts)
		for _, opts := range remedies(err) {
			opts.P = f.opts.P
			if _, again := readText(t, f.name, f.text, opts); again != nil {
				t.Errorf("%v\nbut under %+v: %v", err, opts, again)
			}
		}
	}
}
