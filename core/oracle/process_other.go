//go:build !unix

package oracle

import (
	"os"
	"syscall"
)

func processAttributes() *syscall.SysProcAttr { return nil }

// killTree kills p, which may be gone already. Its own children learn of that
// from the end of their input.
func killTree(p *os.Process) { _ = p.Kill() }
