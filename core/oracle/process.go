package oracle

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"sync"
	"time"
)

// process is a running program whose output can be awaited in a select.
type process struct {
	cmd    *exec.Cmd
	stdin  io.WriteCloser
	stdout *os.File
	output chan []byte // closed at the end of the output
	unread []byte
	exited chan struct{}

	outgoing []byte         // the sender's buffer
	sending  sync.WaitGroup // the sender, which reads the caller's points
	answered bool           // it has been through a batch
}

func startProcess(words []string, stderr io.Writer) (*process, error) {
	cmd := exec.Command(words[0], words[1:]...)
	stdout, childEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childEnd.Close()
	cmd.Stdout, cmd.Stderr = childEnd, stderr
	cmd.SysProcAttr, cmd.WaitDelay = processAttributes(), 200*time.Millisecond
	p := &process{cmd: cmd, stdout: stdout, output: make(chan []byte, 16), exited: make(chan struct{})}
	if p.stdin, err = cmd.StdinPipe(); err == nil {
		started := make(chan error)
		go p.run(started)
		err = <-started
	}
	if err != nil {
		stdout.Close()
		return nil, fmt.Errorf("cannot start %q: %w", words[0], err)
	}
	go p.read()
	return p, nil
}

// run starts the program, waits for it, and then ends whatever it left running.
func (p *process) run(started chan<- error) {
	// On Linux the program dies with the thread that started it.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	err := p.cmd.Start()
	started <- err
	if err == nil {
		_ = p.cmd.Wait() // fate reports the status
		killTree(p.cmd.Process)
		close(p.exited)
	}
}

func (p *process) read() {
	defer close(p.output)
	buffer := make([]byte, 1<<16)
	for {
		n, err := p.stdout.Read(buffer)
		if n > 0 {
			p.output <- bytes.Clone(buffer[:n])
		}
		if err != nil {
			return
		}
	}
}

// hasUnread reports, without waiting, whether output other than white space has
// arrived and not been used.
func (p *process) hasUnread() bool {
	select {
	case chunk := <-p.output:
		p.unread = append(p.unread, chunk...)
	default:
	}
	return len(bytes.TrimSpace(p.unread)) > 0
}

// fate describes how a program whose output has ended came to its end.
func (p *process) fate() string {
	select {
	case <-p.exited:
		return p.cmd.ProcessState.String()
	case <-time.After(500 * time.Millisecond):
		return "it closed its output"
	}
}

// stop ends the program's input, gives it time to exit, and then kills it.
func (p *process) stop(grace time.Duration) {
	p.stdin.Close()
	go func() {
		for range p.output {
		}
	}()
	select {
	case <-p.exited:
	case <-time.After(grace):
		killTree(p.cmd.Process)
		<-p.exited
	}
	p.stdout.Close()
	p.sending.Wait()
}
