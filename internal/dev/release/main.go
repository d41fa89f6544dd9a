// Release builds the archives of glrepl for Linux, macOS and Windows. Run it at
// the top of the repository:
//
//	go run ./internal/dev/release -version v1.0.0
//
// Each archive holds the program, the manual, the scripts, and the licences of
// the modules that were linked in. SHA256SUMS lists them.
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const allTargets = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"

// A release says what to build, from where and to where.
type release struct {
	source, out, version string
	targets              []string // each GOOS/GOARCH
}

func main() {
	log.SetFlags(0)
	version := flag.String("version", "", "the version (default: from git describe)")
	out := flag.String("out", "dist", "the directory for the archives")
	targets := flag.String("targets", allTargets, "the systems to build for")
	flag.Parse()
	archives, err := release{".", *out, *version, strings.Split(*targets, ",")}.build()
	if err != nil {
		log.Fatal("release: ", err)
	}
	fmt.Println(strings.Join(archives, "\n"))
}

// build writes an archive for each target, and returns their paths.
func (r release) build() (archives []string, err error) {
	if r.version == "" {
		if r.version, err = r.output(nil, "git", "describe", "--tags", "--always", "--dirty"); err != nil {
			return nil, fmt.Errorf("give -version: %w", err)
		}
	}
	if !regexp.MustCompile(`^[\w.+-]+$`).MatchString(r.version) {
		return nil, fmt.Errorf("the version %q cannot stand in a file name", r.version)
	}
	if err := os.MkdirAll(r.out, 0o777); err != nil {
		return nil, err
	}
	var sums []byte
	for _, target := range r.targets {
		name, data, err := r.archive(target)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", target, err)
		}
		path := filepath.Join(r.out, name)
		if err := os.WriteFile(path, data, 0o666); err != nil {
			return nil, err
		}
		archives, sums = append(archives, path), fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(data), name)
	}
	return archives, os.WriteFile(filepath.Join(r.out, "SHA256SUMS"), sums, 0o666)
}

// archive builds for one target, and returns the name and content of its archive.
func (r release) archive(target string) (string, []byte, error) {
	goos, goarch, _ := strings.Cut(target, "/")
	env := []string{"CGO_ENABLED=0", "GOOS=" + goos, "GOARCH=" + goarch}
	program, extension, pack := "glrepl", ".tar.gz", packTar
	if goos == "windows" {
		program, extension, pack = "glrepl.exe", ".zip", packZip
	}
	binary, err := r.compile(env)
	if err != nil {
		return "", nil, err
	}
	licences, err := r.licences(env)
	if err != nil {
		return "", nil, err
	}
	files, err := r.documents()
	if err != nil {
		return "", nil, err
	}
	files = append(files, file{program, 0o755, binary}, file{"THIRD_PARTY_LICENCES.txt", 0o644, licences})
	name := strings.Join([]string{"glrepl", r.version, goos, goarch}, "-")
	data, err := pack(name, files)
	return name + extension, data, err
}

func (r release) compile(env []string) ([]byte, error) {
	dir, err := os.MkdirTemp("", "glrepl-release")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "glrepl")
	if _, err := r.output(env, "go", "build", "-trimpath", "-ldflags", "-s -w -X main.release="+r.version, "-o", path, "./cmd/glrepl"); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

// documents returns the files that accompany the program.
func (r release) documents() (files []file, err error) {
	source := os.DirFS(r.source)
	add := func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasSuffix(path, ".go") {
			return err
		}
		data, err := fs.ReadFile(source, path)
		files = append(files, file{path, 0o644, data})
		return err
	}
	for _, top := range append(licenceFiles(source), "README.md", "docs", "scripts") {
		if err := fs.WalkDir(source, top, add); err != nil {
			return nil, err
		}
	}
	return files, nil
}

// licenceFiles lists the licences at the top of a module.
func licenceFiles(module fs.FS) []string {
	names, _ := fs.Glob(module, "*")
	licence := regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice)`)
	return slices.DeleteFunc(names, func(name string) bool { return !licence.MatchString(name) })
}

// licences joins the licence files of Go and of the modules that the program links.
func (r release) licences(env []string) ([]byte, error) {
	const format = `{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}`
	list, err := r.output(env, "go", "list", "-deps", "-f", format, "./cmd/glrepl")
	if err != nil {
		return nil, err
	}
	goroot, err := r.output(env, "go", "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	var text []byte
	for _, line := range slices.Compact(slices.Sorted(strings.SplitSeq(list+"\nGo "+goroot, "\n"))) {
		module, dir, _ := strings.Cut(line, " ")
		for _, name := range licenceFiles(os.DirFS(dir)) {
			if data, err := os.ReadFile(filepath.Join(dir, name)); err == nil {
				text = fmt.Appendf(text, "==== %s: %s ====\n\n%s\n", module, name, data)
			}
		}
	}
	return text, nil
}

// output runs a command in the source directory, and returns what it printed.
func (r release) output(env []string, words ...string) (string, error) {
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Dir, cmd.Env, cmd.Stderr = r.source, append(os.Environ(), env...), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w", words[0], words[1], err)
	}
	return strings.TrimSpace(string(out)), nil
}
