package proc

import (
	"os"
	"slices"
	"syscall"
	"time"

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
	defer tty.Close()
	if group := foreground(tty); group != syscall.Getpgrp() && !slices.Contains([]int{0, os.Getpid()}, parentOf(group)) {
		// This job is in the background, so it stops as make would, and the child tries again later.
		_ = syscall.Kill(0, syscall.SIGTTIN) // a process may always signal its own group
		time.Sleep(100 * time.Millisecond)
		return nil
	}
	setForeground(tty, p.Pid)
	return p.takeTerminal
}

// takeTerminal takes the terminal back if p has it.
func (p *Process) takeTerminal() {
	tty, err := os.OpenFile("/dev/tty", os.O_RDWR, 0)
	if err != nil {
		return
	}
	defer tty.Close()
	if foreground(tty) == p.Pid {
		setForeground(tty, syscall.Getpgrp())
	}
}

// Ended reports whether p has been waited for.
func (p *Process) Ended() bool { return p.reaped.Load() }

// Suspend halts an isolated child and all that it started. If it had the
// terminal, it gets it again when it next uses it.
func (p *Process) Suspend() {
	if p.isolated && !p.Ended() {
		_ = syscall.Kill(-p.Pid, syscall.SIGSTOP) // an error means that it is gone
		p.takeTerminal()
	}
}

// Resume undoes Suspend.
func (p *Process) Resume() {
	if p.isolated && !p.Ended() {
		_ = syscall.Kill(-p.Pid, syscall.SIGCONT) // as in Suspend
	}
}

// foreground returns the process group that has the terminal, or 0.
func foreground(tty *os.File) int {
	group, _ := unix.IoctlGetInt(int(Descriptor(tty)), unix.TIOCGPGRP) // one that has hung up has none
	return group
}

func setForeground(tty *os.File, group int) {
	defer holdSIGTTOU()()
	// If this fails the group is gone, and nobody is waiting for the terminal.
	_ = unix.IoctlSetPointerInt(int(Descriptor(tty)), unix.TIOCSPGRP, group)
}
