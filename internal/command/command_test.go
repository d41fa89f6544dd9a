package command

import (
	"slices"
	"testing"
)

func TestWindowsKeepsTheBackslashesOfPaths(t *testing.T) {
	for line, want := range map[string][]string{
		`C:\tools\box.exe -r 4`:            {`C:\tools\box.exe`, "-r", "4"},
		` "C:\Program Files\box.exe"  "" `: {`C:\Program Files\box.exe`, ""},
		`\\host\share\box.exe .\keys\`:     {`\\host\share\box.exe`, `.\keys\`},
		`'C:\my tools\box' --key='a "b'`:   {`C:\my tools\box`, `--key=a "b`},
		`C:\O'Brien\box C:\O'Brien\key`:    {`C:\O'Brien\box`, `C:\O'Brien\key`},
		`box a\"b "c d\\" e\\\"f`:          {"box", `a"b`, `c d\`, `e\"f`},
	} {
		if got, err := splitWindows(line); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, %v", line, got, err)
		}
	}
	for _, line := range []string{`box "a`, `box 'a`} {
		if got, err := splitWindows(line); err == nil {
			t.Errorf("%s: got %q", line, got)
		}
	}
}
