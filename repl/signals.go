package repl

import (
	"os"
	"os/exec"
	"os/signal"
	"syscall"

	"github.com/makedb/makedb/repl/internal/terminal"
)

// forwardSignals attends to signals until stop is called.
func (p *prompt) forwardSignals() (stop func()) {
	stopped, stopSuspending := make(chan struct{}), onCtrlZ(p.suspend)
	go func() {
		for {
			select {
			case <-stopped:
				return
			case sig := <-p.options.Signals:
				if sig, ok := sig.(syscall.Signal); ok && p.receive(sig) {
					return
				}
			}
		}
	}()
	return func() { close(stopped); stopSuspending() }
}

// onCtrlZ has suspend called for each SIGTSTP, until stop is called.
func onCtrlZ(suspend func()) (stop func()) {
	signals := make(chan os.Signal, 1)
	if !signal.Ignored(syscall.SIGTSTP) {
		signal.Notify(signals, syscall.SIGTSTP)
	}
	go func() {
		for range signals {
			suspend()
		}
	}()
	return func() { signal.Stop(signals); close(signals) }
}

// receive reports whether the signal ends the prompt.
func (p *prompt) receive(sig syscall.Signal) bool {
	if sig == syscall.SIGINT && p.interactive {
		p.Pause()
		p.input.Interrupt()
		return false
	}
	p.Signal(sig)
	close(p.signalled)
	p.input.Close()
	return true
}

// suspend is Ctrl-Z while a command is at work. It does not reach the recipes,
// which have process groups of their own.
func (p *prompt) suspend() {
	defer p.Session.Suspend()()
	p.screen.Aside(terminal.Suspend)
}

// foreground runs a program for the user, and does not outwait a fatal signal.
func (p *prompt) foreground(command *exec.Cmd) error {
	e := p.options.Engine
	if command.Stdout, command.Stderr = e.Stdout, e.Stderr; p.childInput() != nil {
		command.Stdin = e.Stdin
	}
	if err := command.Start(); err != nil {
		return err
	}
	ended := make(chan error, 1)
	go func() { ended <- command.Wait() }()
	select {
	case err := <-ended:
		return err
	case <-p.signalled:
		return command.Process.Signal(syscall.SIGTERM)
	}
}
