package sweep

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"github.com/cubicgl/cubicgl/internal/atomicfile"
)

const (
	formatName    = "cubicgl sweep"
	formatVersion = 1
	metaSuffix    = ".meta"
	lockSuffix    = ".lock"
	syncInterval  = 2 * time.Second
)

// meta is the content of the file beside the results.
type meta struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Plan
	Shard *Shard `json:"shard,omitempty"`
	Code  string `json:"code,omitempty"`
}

// codeDiffers compares two fingerprints, either of which may be unknown.
func codeDiffers(a, b string) bool { return a != b && a != "" && b != "" }

// beside names a companion of the file that path leads to.
func beside(path, suffix string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return path + suffix
}

// readMeta returns the description of a results file, or nil if it has none.
func readMeta(path string) (*meta, error) {
	path = beside(path, metaSuffix)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, fileError("read", path, err)
	}
	m := new(meta)
	err = json.Unmarshal(text, m)
	if m.Format == formatName && m.Version > formatVersion {
		return nil, fmt.Errorf("%s has version %d of the format, and this program reads version %d", path, m.Version, formatVersion)
	}
	if err != nil || m.Format != formatName || m.Version < 1 {
		return nil, fmt.Errorf("%s does not describe a sweep; if it is damaged, delete it and run the sweep again to restore it", path)
	}
	return m, nil
}

func writeMeta(path string, m meta) error {
	m.Format, m.Version = formatName, formatVersion
	return atomicfile.Write(beside(path, metaSuffix), func(w io.Writer) error {
		enc := json.NewEncoder(w)
		enc.SetEscapeHTML(false)
		return enc.Encode(m)
	})
}

// lock makes the caller the only writer of path until it calls unlock, or dies.
func lock(path string, note func(string)) (unlock func(), err error) {
	name := beside(path, lockSuffix)
	for {
		l := flock.New(name, flock.SetPermissions(0o666))
		locked, err := l.TryLock()
		if errors.Is(err, errors.ErrUnsupported) {
			note(fmt.Sprintf("the file system of %s has no locks, so a second writer would not be noticed", path))
			return func() { _ = os.Remove(name) }, nil
		} else if err != nil {
			return nil, fileError("write", path, err)
		} else if !locked {
			return nil, fmt.Errorf("%s is locked: another sweep or merge is writing to it", path)
		}
		// The last holder removes the file, so the one that was locked may be gone.
		held, _ := l.Stat()
		if named, err := os.Stat(name); err == nil && os.SameFile(held, named) {
			return func() {
				gone := os.Remove(name) == nil
				if _ = l.Unlock(); !gone {
					_ = os.Remove(name) // Windows cannot remove it while it is open
				}
			}, nil
		}
		_ = l.Unlock()
	}
}

// An appender adds whole rows to a file, from any goroutine.
type appender struct {
	mu      sync.Mutex
	path    string
	file    *os.File
	length  int64 // of its whole rows
	regular bool
	synced  time.Time
	err     error
}

// newAppender opens path, and cuts it to length if it is a regular file.
func newAppender(path string, length int64, regular bool) (*appender, error) {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err == nil && regular {
		if err = os.Truncate(path, length); err != nil {
			f.Close()
		}
	}
	if err != nil {
		return nil, fileError("write", path, err)
	}
	return &appender{path: path, file: f, length: length, regular: regular, synced: time.Now()}, nil
}

// add appends a line. After a failure it removes what part was written, and adds no more.
func (a *appender) add(line []byte) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.err != nil {
		return a.err
	}
	if _, err := a.file.Write(line); err != nil {
		if a.regular {
			_ = os.Truncate(a.path, a.length) // if this fails too, the next run drops the torn line
		}
		return a.fail(err)
	}
	if a.length += int64(len(line)); time.Since(a.synced) > syncInterval {
		return a.sync()
	}
	return nil
}

func (a *appender) sync() error {
	if a.synced = time.Now(); !a.regular {
		return nil
	}
	return a.fail(a.file.Sync())
}

func (a *appender) fail(err error) error {
	if err != nil && a.err == nil {
		a.err = fmt.Errorf("%w; the trials written so far are kept, so make room and run the sweep again", fileError("write", a.path, err))
	}
	return a.err
}

func (a *appender) close() error {
	_ = a.sync() // fail keeps the first error
	return a.fail(a.file.Close())
}

// dropFailures rewrites a file without the rows of the plan's failed trials.
func dropFailures(ctx context.Context, path string, l *layout) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := scan(ctx, path, func(r *Reader, row Row) error {
			t, err := l.recognise(row)
			if err != nil {
				return r.foreign(err)
			}
			_, planned := l.index(t)
			if _, failed := row.failure(); !failed || !planned {
				_, err = fmt.Fprintf(w, "%s\n", r.line)
			}
			return err
		})
		return err
	})
}
