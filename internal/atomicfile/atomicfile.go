// Package atomicfile replaces a file so that a reader sees its old content or
// its new content, never a part.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// maxLinks bounds the chain of symbolic links that Write follows.
const maxLinks = 40

// Write replaces the file at path by what fill writes. If fill or the disk
// fails, the old file stays as it was and no temporary file remains.
//
// The writer given to fill is buffered and keeps its first error, so fill need
// not check each write. An existing file keeps its permissions, a symbolic link
// is followed, and a pipe or a device is written in place.
func Write(path string, fill func(io.Writer) error) error {
	err := write(path, fill)
	if err == nil {
		return nil
	}
	// The temporary file's name would only confuse.
	switch e := err.(type) {
	case *fs.PathError:
		err = e.Err
	case *os.LinkError:
		err = e.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

func write(path string, fill func(io.Writer) error) error {
	old, err := os.Stat(path)
	switch {
	case path == "":
		return errors.New("the file name is empty")
	case errors.Is(err, fs.ErrNotExist):
		return replace(follow(path), nil, fill)
	case err != nil:
		return err
	case old.IsDir():
		return errors.New("it is a directory")
	case old.Mode().IsRegular():
		return replace(follow(path), old, fill)
	}
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer f.Close()
	return buffered(f, fill)
}

// follow returns the file that a chain of links ends at, whether or not it exists.
func follow(path string) string {
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			dir, _ := filepath.Split(path)
			target = dir + target
		}
		path = target
	}
	return path
}

// replace fills a new file beside path and renames it. old is nil if path does not exist.
func replace(path string, old fs.FileInfo, fill func(io.Writer) error) error {
	if old != nil && old.Mode().Perm()&0o222 == 0 {
		return errors.New("it is read-only")
	}
	dir, _ := filepath.Split(path)
	f, err := os.OpenFile(dir+"."+rand.Text()+".tmp", os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(f.Name())
	defer f.Close()
	if old != nil {
		// Some file systems have no permissions to set.
		_ = f.Chmod(old.Mode().Perm())
	}
	if err := buffered(f, fill); err != nil {
		return err
	}
	if err := f.Sync(); err != nil {
		return err
	}
	if err := f.Close(); err != nil {
		return err
	}
	return os.Rename(f.Name(), path)
}

func buffered(f *os.File, fill func(io.Writer) error) error {
	w := bufio.NewWriterSize(f, 1<<16)
	if err := fill(w); err != nil {
		return err
	}
	return w.Flush()
}
