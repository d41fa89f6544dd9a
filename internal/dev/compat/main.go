// Compat checks that a program written against the last release still works:
// that no Go export, Lua name, flag or JSON field has gone or changed. It compares
// the source with a snapshot under testdata, and needs no history.
//
//	go run ./internal/dev/compat                  # check; its test does the same
//	go run ./internal/dev/compat -record SOURCE   # at a release: take the snapshot of that source tree
//
// Run it from the top of the repository. It sees names and types, not behaviour.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// The files of the snapshot, from the top of the repository.
const (
	exportsFile = "internal/dev/compat/testdata/exports.zip"
	namesFile   = "internal/dev/compat/testdata/names.txt"
)

func main() {
	source := flag.String("record", "", "replace the snapshot by that of the source tree in `DIR`")
	flag.Parse()
	var err error
	if *source != "" {
		err = record(*source)
	} else {
		err = check(".")
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "compat:", err)
		os.Exit(1)
	}
}

func record(source string) error {
	exports, exportsErr := loadExports(source)
	names, namesErr := listNames(source)
	if err := errors.Join(exportsErr, namesErr); err != nil {
		return err
	}
	return errors.Join(writeExports(exportsFile, exports), os.WriteFile(namesFile, []byte(strings.Join(names, "\n")+"\n"), 0o666))
}

// check returns an error that lists what the source at top has broken.
func check(top string) error {
	releasedExports, err1 := readExports(filepath.Join(top, exportsFile))
	releasedNames, err2 := os.ReadFile(filepath.Join(top, namesFile))
	exports, err3 := loadExports(top)
	names, err4 := listNames(top)
	if err := errors.Join(err1, err2, err3, err4); err != nil {
		return err
	}
	breaks := append(brokenExports(releasedExports, exports), brokenNames(lines(string(releasedNames)), names)...)
	if len(breaks) > 0 {
		return fmt.Errorf("programs written against the release would break:\n  %s", strings.Join(breaks, "\n  "))
	}
	return nil
}

func lines(text string) []string {
	return strings.FieldsFunc(text, func(c rune) bool { return c == '\n' || c == '\r' })
}
