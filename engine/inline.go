package engine

import (
	"os"
	"syscall"

	"github.com/makedb/makedb/engine/internal/proc"
)

// An inline is a sub-make of an unobserved run that needs no process, because
// its make only waits for it. To start one costs more than most sub-makes do.
type inline struct{ parent, engine *Engine }

// inlineFor returns the hook by which the make in system runs sub-makes so.
func (e *Engine) inlineFor(system *proc.System) func(proc.Command) proc.Inline {
	if e.options.Inline == nil || e.session.Recording {
		return nil
	}
	return func(c proc.Command) proc.Inline {
		o := e.options
		if !o.Inline(c.Argv, c.Env) {
			return nil
		}
		o.Args, o.Env, o.Dir, o.Stdin, o.Stdout, o.Stderr = c.Argv, c.Env, system.Root.Path, c.Files[0], c.Files[1], c.Files[2]
		sub := New(o)
		program, _ := os.Executable() // the command was found to be this file
		sub.standIn = &proc.StandIn{Program: program, Args: c.Argv, Kill: sub.Signal}
		return inline{e, sub}
	}
}

func (i inline) Run() proc.Status {
	i.parent.setInline(i.engine)
	defer i.parent.setInline(nil)
	result, err := i.engine.Run()
	i.engine.session.NoInput.Close() // nothing will inspect it
	switch {
	case err != nil:
		return proc.Status{Code: proc.NotStarted}
	case result.Signal == syscall.SIGQUIT:
		return proc.Status{Code: 1}
	case result.Signal != 0:
		return proc.Status{Signal: result.Signal}
	default:
		return proc.Status{Code: result.Code}
	}
}

func (i inline) Signal(sig syscall.Signal) { i.engine.Signal(sig) }

// setInline notes which sub-make shares this process, and so its signals.
func (e *Engine) setInline(sub *Engine) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.inline = sub; sub != nil && e.signal != 0 {
		sub.Signal(e.signal)
	}
}
