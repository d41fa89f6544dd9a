package table

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func TestSamples(t *testing.T) {
	for _, s := range allSamples() {
		s.check(t)
	}
}

func TestSamplesAsPeopleSaveThem(t *testing.T) {
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) func(string) string {
		return func(s string) string {
			encoded, _ := unicode.UTF16(order, mark).NewEncoder().String("  " + s)
			return encoded
		}
	}
	lineEnds := func(end string) func(string) string {
		return func(s string) string { return strings.ReplaceAll(s, "\n", end) }
	}
	changes := map[string]func(string) string{
		"byte-order mark":       func(s string) string { return "\ufeff" + s },
		"UTF-16":                utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16 without a mark": utf16(unicode.BigEndian, unicode.IgnoreBOM),
		"CRLF":                  lineEnds("\r\n"),
		"CR":                    lineEnds("\r"),
		"trailing spaces":       lineEnds(" \t\n"),
		"blank lines":           func(s string) string { return "\n \n" + strings.ReplaceAll(s, "\n", "\n\n") + "\n\n" },
		"no-break spaces":       func(s string) string { return strings.ReplaceAll(s, " ", "\u00a0") },
		"a comment":             func(s string) string { return "# made on 2024-01-02: 1, 2, 3, 4\n" + s + "\n# end\n" },
		"a code fence":          func(s string) string { return "```text\n" + s + "\n```\n" },
		"a title":               func(s string) string { return "Results of run 12 (final)\n\n" + s },
	}
	for change, apply := range changes {
		for _, s := range allSamples() {
			if change == "a title" && (strings.Contains(s.text, "sep=") || strings.Contains(s.text, `"terms"`)) {
				continue
			}
			s.name, s.text = change+": "+s.name, apply(s.text)
			s.check(t)
		}
	}
	file("Windows-1252", "Bo\xeete S \x96 d\xe9j\xe0 vue\n1\xa01\xa0\x961\xa0\x961\n", []uint64{0, 0, 1, 1}).check(t)
}
