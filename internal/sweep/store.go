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

	written time.Time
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

// isStream reports whether path is a pipe or a device, which cannot be resumed or described.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular()
}

func hasContent(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && info.Size() > 0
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
	if err != nil || m.Format != formatName || m.Version < 1 || !m.Shard.isValid() {
		return nil, fmt.Errorf("%s does not describe a sweep; if it is damaged, delete it and run the sweep again to restore it", path)
	}
	if info, err := os.Stat(path); err == nil {
		m.written = info.ModTime()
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

// An appender adds whole rows to a file, from any goroutine.
type appender struct {
	mu      sync.Mutex
	path    string
	file    *os.File
	length  int64 // of the whole rows that it has read or written
	regular bool
	synced  time.Time
	err     error
}

// newAppender opens path. For a regular file, end is the reader that has read it,
// and a torn line is cut off; for a pipe or device it is nil.
func newAppender(path string, end *Reader) (*appender, error) {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, fileError("write", path, err)
	}
	a := &appender{path: path, file: f, regular: end != nil, synced: time.Now()}
	if a.regular {
		a.length = end.length
	}
	switch {
	case a.regular && end.torn != nil:
		err = a.fail(os.Truncate(path, end.length))
	case a.regular && end.unended:
		err = a.add([]byte("\n"))
	}
	if err != nil {
		f.Close()
		return nil, err
	}
	return a, nil
}

// hasCompany reports whether another writer has added to the file.
func (a *appender) hasCompany() bool {
	info, err := a.file.Stat()
	return a.regular && a.err == nil && err == nil && info.Size() > a.length
}

// add appends a line. After a failure it removes what part was written, and adds no more.
func (a *appender) add(line []byte) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.err != nil {
		return a.err
	}
	if written, err := a.file.Write(line); err != nil {
		if info, statErr := a.file.Stat(); a.regular && written > 0 && statErr == nil {
			_ = os.Truncate(a.path, info.Size()-int64(written)) // if this fails too, the next run drops the torn line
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
