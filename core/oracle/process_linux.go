package oracle

import "syscall"

// processAttributes gives a program its own process group, and has the kernel
// kill it should this process be killed.
func processAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}
