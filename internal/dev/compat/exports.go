package main

import (
	"archive/zip"
	"bytes"
	"fmt"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/gcexportdata"
	"golang.org/x/tools/go/packages"
)

const modulePath = "github.com/cubicgl/cubicgl"

// loadExports returns the packages under top that another module can import.
func loadExports(top string) ([]*types.Package, error) {
	listed, err := packages.Load(&packages.Config{Dir: top, Mode: packages.NeedName}, "./...")
	if err != nil {
		return nil, err
	}
	var paths []string
	for _, p := range listed {
		if p.Name != "main" && !slices.Contains(strings.Split(p.PkgPath, "/"), "internal") {
			paths = append(paths, p.PkgPath)
		}
	}
	loaded, err := packages.Load(&packages.Config{Dir: top, Mode: packages.NeedName | packages.NeedTypes}, paths...)
	var public []*types.Package
	for _, p := range loaded {
		if len(p.Errors) > 0 {
			return nil, fmt.Errorf("%s: %w", p.PkgPath, p.Errors[0])
		}
		public = append(public, p.Types)
	}
	slices.SortFunc(public, func(a, b *types.Package) int { return strings.Compare(a.Path(), b.Path()) })
	return public, err
}

// writeExports writes an archive with the export data of each package, under its path.
func writeExports(path string, public []*types.Package) error {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for _, p := range public {
		w, err := archive.Create(p.Path() + ".x")
		if err == nil {
			err = gcexportdata.Write(w, token.NewFileSet(), p) // an empty set leaves out the file names
		}
		if err != nil {
			return err
		}
	}
	if err := archive.Close(); err != nil {
		return err
	}
	return os.WriteFile(path, data.Bytes(), 0o666)
}

func readExports(path string) (public []*types.Package, err error) {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	defer archive.Close()
	for _, entry := range archive.File {
		data, err := fs.ReadFile(archive, entry.Name)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		p, err := gcexportdata.Read(bytes.NewReader(data), token.NewFileSet(), map[string]*types.Package{}, strings.TrimSuffix(entry.Name, ".x"))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		public = append(public, p)
	}
	return public, nil
}

// brokenExports returns the changes that apidiff finds incompatible, a loss of comparability among them, and closedStructs.
func brokenExports(released, current []*types.Package) (breaks []string) {
	report := apidiff.ModuleChanges(&apidiff.Module{Path: modulePath, Packages: released}, &apidiff.Module{Path: modulePath, Packages: current})
	for _, change := range report.Changes {
		if !change.Compatible && !onlyMovesAnInternalPackage(change.Message) {
			breaks = append(breaks, "go "+change.Message)
		}
	}
	for _, old := range released {
		if i := slices.IndexFunc(current, func(p *types.Package) bool { return p.Path() == old.Path() }); i >= 0 {
			breaks = append(breaks, closedStructs(old, current[i])...)
		}
	}
	return breaks
}

// closedStructs names the structs that have gained their first unexported field. Another
// package can then write no unkeyed literal of them, nor convert to them; apidiff allows that.
// A result is only read, so it may.
func closedStructs(released, current *types.Package) (breaks []string) {
	for _, name := range released.Scope().Names() {
		before, after := structNamed(released, name), structNamed(current, name)
		if !token.IsExported(name) || before == nil || after == nil {
			continue
		}
		if isOpen(before) && !isOpen(after) && !strings.HasSuffix(name, "Result") {
			breaks = append(breaks, "go "+released.Name()+"."+name+": it has gained its first unexported field")
		}
	}
	return breaks
}

// structNamed returns the struct type of a name, or nil.
func structNamed(p *types.Package, name string) (s *types.Struct) {
	if declared, ok := p.Scope().Lookup(name).(*types.TypeName); ok {
		s, _ = declared.Type().Underlying().(*types.Struct)
	}
	return s
}

func isOpen(s *types.Struct) bool {
	return !slices.ContainsFunc(slices.Collect(s.Fields()), func(f *types.Var) bool { return !f.Exported() })
}

var (
	typeChange     = regexp.MustCompile(`: changed from (.*) to (.*)$`)
	internalFolder = regexp.MustCompile(`[\w./]*/internal/(\w+/)*`)
)

// onlyMovesAnInternalPackage reports whether two types differ in nothing but the
// path of a package that no other module can name.
func onlyMovesAnInternalPackage(change string) bool {
	m := typeChange.FindStringSubmatch(internalFolder.ReplaceAllString(change, "internal/"))
	return m != nil && m[1] == m[2] && internalFolder.MatchString(change)
}
