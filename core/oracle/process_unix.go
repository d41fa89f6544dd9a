//go:build unix

package oracle

import (
	"os"
	"syscall"
)

// killTree kills the process group that p leads; it may be gone already.
func killTree(p *os.Process) { _ = syscall.Kill(-p.Pid, syscall.SIGKILL) }
