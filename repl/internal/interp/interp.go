// Package interp carries out the prompt's commands on a debugging session.
//
// It takes lines and writes text, and needs no terminal: the same interpreter
// serves the prompt, scripts, lessons and an editor's debug console. Commands
// are one table (table.go), which help, completion and the command reference are
// made from; settings are another (settings.go).
package interp

import (
	"errors"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"sync/atomic"
	"syscall"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/engine/debug"
	"github.com/makedb/makedb/trace"
	"github.com/makedb/makedb/trace/render"
)

// Options say what an interpreter debugs, and where it writes.
type Options struct {
	Engine engine.Options
	// Out gets answers, and Errors complaints about commands.
	Out, Errors io.Writer
	Color, Full bool // Full starts with folding off
	// Width, if set, returns the number of columns there are now.
	Width func() int
	// Interactive is set if a person types the lines as they are wanted.
	Interactive bool
	// StopAtErrors is as for [debug.Options].
	StopAtErrors bool
	// Commands are added to the table.
	Commands []Command
	// Foreground, if set, gives a program the user's streams and runs it.
	// Otherwise it gets no input, and its output goes to Out.
	Foreground func(*exec.Cmd) error
	// Busy, if set, is called before work that may take long, and done after it.
	Busy func() (done func())
	// Silenced holds the kinds of finding to leave out.
	Silenced []trace.FindingKind
	// Resuming is as for [debug.Options].
	Resuming func()
	// Moved, if set, is called after each stop that a command comes to.
	Moved func(debug.Stop)
}

// An Interpreter is the state of one prompt.
type Interpreter struct {
	Session *debug.Session

	options  Options
	recorder *trace.Recorder
	out      *latch
	commands []Command
	settings settings
	sources  sources

	selected int          // in the current stop's stack
	caller   engine.Frame // what started the make of the last stop that was shown
	shown    engine.Make  // that make
	warned   engine.Make  // the top make, if the user has been told that it had read nothing
	typedIn  engine.Frame // where the run stood when makefile text was last typed
	listed   window
	displays []display
	pending  []string // the lines of makefile text that is not complete
	repeat   string   // what an empty line stands for
	scripts  []string // the files being read, outermost first
	at       string   // "file:line: " within them
	failed   bool
	paused   bool // the user has cut a command short
	done     atomic.Bool
	tutor    atomic.Pointer[tutor] // set during a lesson
}

// New returns an interpreter. Start must be called before it is given lines.
func New(o Options) *Interpreter {
	in := &Interpreter{options: o, out: &latch{Writer: o.Out}, commands: append(table(), o.Commands...), settings: defaults(o.Color, o.Full)}
	in.Session = debug.New(debug.Options{
		Engine: o.Engine, StopAtErrors: o.StopAtErrors, Record: in.record, Resuming: o.Resuming,
		Notify: func(line string) { in.Println(render.Safe(line)) },
	})
	return in
}

func (in *Interpreter) record(*engine.Engine) (engine.Observer, engine.EventKind) {
	in.recorder = trace.NewRecorder(trace.Options{Profile: in.settings.profile, Lint: true, Silenced: in.options.Silenced, Dialect: in.options.Engine.Dialect})
	return in.recorder, in.recorder.Events()
}

// Start runs make up to its first line, and shows nothing.
func (in *Interpreter) Start() error {
	defer in.busy()()
	_, err := in.Session.Start()
	return err
}

// Close ends the run, and returns how it went and the first failure to write.
func (in *Interpreter) Close() (engine.Result, error) {
	err := in.endLesson()
	return in.Session.Close(), errors.Join(in.out.err, err)
}

// Done reports whether the user has quit, or nothing more can be written.
func (in *Interpreter) Done() bool { return in.done.Load() || in.out.err != nil }

// Signal ends the run as make ends on a fatal signal, and the prompt with it.
// Any goroutine may call it.
func (in *Interpreter) Signal(sig syscall.Signal) {
	in.Session.Signal(sig)
	if t := in.tutor.Load(); t != nil {
		t.Signal(sig)
		t.room.Interrupt()
	}
	in.done.Store(true)
}

// Failed reports whether any command has been refused as wrong.
func (in *Interpreter) Failed() bool { return in.failed }

// Recorder returns the recorder of the current run.
func (in *Interpreter) Recorder() *trace.Recorder { return in.recorder }

// Prompt returns what to show before the next line.
func (in *Interpreter) Prompt() string {
	switch t := in.tutor.Load(); {
	case t != nil:
		return t.prompt()
	case len(in.pending) > 0:
		return "       > "
	case in.Session.Current().Past:
		return "(makedb, in the past) "
	}
	return "(makedb) "
}

// Select makes commands go by the given frame of the current stop's stack.
func (in *Interpreter) Select(index int) { in.selected, in.listed = index, window{} }

// Frame returns the selected frame. It is not valid if make could not start.
func (in *Interpreter) Frame() engine.Frame {
	if in.selected == 0 {
		return in.Session.Current().Frame
	}
	stack := in.Session.Current().Stack()
	return stack[min(in.selected, len(stack)-1)]
}

// View returns the view of the selected frame.
func (in *Interpreter) View() engine.View { return in.Session.View(in.Frame()) }

func (in *Interpreter) busy() (done func()) {
	if in.options.Busy == nil {
		return func() {}
	}
	return in.options.Busy()
}

// A refusal answers a command that is right in itself, but not just now.
type refusal string

func (r refusal) Error() string { return string(r) }

// report shows what went wrong with a command.
func (in *Interpreter) report(err error) {
	if err == nil {
		return
	}
	advice := map[error]refusal{
		debug.ErrEnded:       "The run has ended. back goes into its past; restart or build runs it again.",
		debug.ErrPast:        "This is the past, which cannot be changed. present returns to the live run.",
		debug.ErrAlreadyRead: "This make has read its makefiles already. restart reads them again.",
		debug.ErrCannotSkip:  "Nothing can be skipped here: only a line, makefile, target or command that is yet to come, or a command, $(error), recipe or missing file that has stopped the run.",
		debug.ErrCannotRetry: "Only a recipe that has failed, or a file that no rule makes, can be retried. restart starts over.",
	}
	for cause, r := range advice {
		if errors.Is(err, cause) {
			err = r
		}
	}
	if _, ok := errors.AsType[refusal](err); !ok {
		in.failed = true
	}
	fmt.Fprintln(in.options.Errors, in.wrapped(render.Safe(in.at+err.Error()), 0))
}

// A latch is a writer that remembers its first error.
type latch struct {
	io.Writer
	err error
}

func (l *latch) Write(p []byte) (n int, err error) {
	if l.err == nil {
		n, l.err = l.Writer.Write(p)
	}
	return n, l.err
}

func (in *Interpreter) hasMakefile() bool {
	return slices.ContainsFunc(in.Session.Top().Makefiles(), func(m engine.Makefile) bool { return m.Found })
}
