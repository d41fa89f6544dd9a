//go:build unix && !linux

package oracle

import "syscall"

// processAttributes gives a program its own process group.
func processAttributes() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }
