package proc

import (
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// lendTerminal deals with an isolated child that was stopped by sig. Such a
// child is out of reach of Ctrl-C, but is stopped when it uses the terminal;
// then it gets the terminal until it ends. The result, if any, takes it back.
func (p *Process) lendTerminal(sig syscall.Signal) (giveBack func()) {
	if sig == syscall.SIGSTOP {
		return nil // somebody meant it
	}
	defer p.Signal(syscall.SIGCONT)
	tty, err := os.OpenFile("/dev/tty", os.O_RDWR, 0)
	if err != nil {
		return nil
	}
	setForeground(tty, p.Pid)
	return func() {
		setForeground(tty, syscall.Getpgrp())
		tty.Close()
	}
}

func setForeground(tty *os.File, group int) {
	defer holdSIGTTOU()()
	// If this fails the group is gone, and nobody is waiting for the terminal.
	_ = unix.IoctlSetPointerInt(int(Descriptor(tty)), unix.TIOCSPGRP, group)
}
