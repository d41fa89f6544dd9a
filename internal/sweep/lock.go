package sweep

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"syscall"

	"github.com/gofrs/flock"
)

// lockAttempts bounds the times that a lock file may be replaced while it is being locked.
const lockAttempts = 100

// tryLock locks a file that it opens with flag. Tests replace it, to play other file systems.
var tryLock = func(name string, flag int) (*flock.Flock, bool, error) {
	l := flock.New(name, flock.SetFlag(flag), flock.SetPermissions(0o666))
	locked, err := l.TryLock()
	return l, locked, err
}

// lock makes the caller the only writer of path until it calls unlock, or dies.
// Where the file system cannot promise that, it warns and goes on.
func lock(path string, note func(string)) (unlock func(), err error) {
	name := beside(path, lockSuffix)
	for range lockAttempts {
		// NFS gives an exclusive lock only on a descriptor that is open for writing.
		l, locked, err := tryLock(name, os.O_CREATE|os.O_RDWR)
		if errors.Is(err, fs.ErrPermission) { // perhaps another user's run left the file
			l, locked, err = tryLock(name, os.O_CREATE|os.O_RDONLY)
		}
		if hasNoLocks(err) {
			break
		} else if errors.Is(err, syscall.EBADF) {
			return nil, fmt.Errorf("cannot lock %s, which is not writable; if no sweep is running, delete it", name)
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
	note(fmt.Sprintf("the file system of %s has no locks, so a second writer would not be stopped", path))
	return func() { _ = os.Remove(name) }, nil
}

// hasNoLocks recognises NFS without its lock service, and Lustre mounted without flock.
func hasNoLocks(err error) bool {
	return errors.Is(err, syscall.ENOLCK) || errors.Is(err, errors.ErrUnsupported)
}
