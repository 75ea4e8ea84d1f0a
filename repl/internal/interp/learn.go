package interp

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"sync/atomic"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/repl/internal/lesson"
)

// A lesson has an interpreter of its own, in a folder of its own. While it lasts,
// the user's interpreter hands every line to its tutor, and stays as it was.

func learnCommand(run func(*Interpreter, string) error) Command {
	return Command{
		Name: "learn", Operands: "[LESSON]", Run: run, Anytime: true, Foreground: true,
		Complete: func(*Interpreter, []string, string) (names []string) {
			for _, l := range lesson.All() {
				names = append(names, l.Name)
			}
			return names
		},
		Summary: "List the lessons on how make expands text, or take one.",
		Help:    "A lesson runs in a temporary folder. When you quit it, your own run is where you left it.",
	}
}

// Learn lists the lessons, or starts the one that is named.
func (in *Interpreter) Learn(name string) error {
	l, ok, err := in.chooseLesson(name)
	if !ok {
		return err
	}
	if in.options.Engine.NoExec {
		return refusal("A lesson writes files and runs commands, which --no-exec forbids.")
	}
	room, err := lesson.OpenRoom(in.options.Engine)
	if err != nil {
		return err
	}
	t := &tutor{room: room}
	o := in.options
	o.Engine.Dialect, o.Engine.Inherit, o.Commands, o.StopAtErrors, o.Moved, o.Resuming = engine.Make44, nil, nil, false, nil, nil
	o.Out = in.out
	t.Interpreter = New(o)
	t.settings = in.settings
	t.settings.json = false
	t.Withdraw("learn")
	t.Withdraw("help")
	t.commands = slices.Concat(t.commands, t.lessonCommands())
	in.tutor.Store(t)
	if err := t.begin(l); err != nil {
		return errors.Join(err, in.endLesson())
	}
	return nil
}

// chooseLesson finds a lesson, or with no name lists them.
func (in *Interpreter) chooseLesson(name string) (l lesson.Lesson, ok bool, err error) {
	how := "learn"
	if !in.started() {
		how = "makedb --learn"
	}
	if name != "" {
		if l, ok = lesson.Find(name); !ok {
			err = fmt.Errorf("There is no lesson %s. %s alone lists them.", clip(name, 40), how)
		}
		return l, ok, err
	}
	var rows []detail
	for _, l := range lesson.All() {
		rows = append(rows, detail{fmt.Sprintf("%2d  %s", l.Number, l.Name), l.Summary})
	}
	in.showDetails(0, rows)
	in.Println("")
	in.Say("Each takes about five minutes. To begin: %s references", how)
	return l, false, nil
}

// started reports whether there is a run, which under --learn there is not.
func (in *Interpreter) started() bool { return in.recorder != nil }

// Learning reports whether a lesson is in progress.
func (in *Interpreter) Learning() bool { return in.tutor.Load() != nil }

// active returns the interpreter that lines go to. Any goroutine may call it.
func (in *Interpreter) active() *Interpreter {
	if t := in.tutor.Load(); t != nil {
		return t.Interpreter
	}
	return in
}

// Pause cuts short what a command is doing. Any goroutine may call it.
func (in *Interpreter) Pause() {
	if t := in.tutor.Load(); t != nil {
		t.room.Interrupt()
	}
	in.active().Session.Pause()
}

// takeInLesson gives a line to the tutor, if there is one.
func (in *Interpreter) takeInLesson(line string) bool {
	t := in.tutor.Load()
	if t == nil {
		return false
	}
	t.hear(line)
	if in.failed = in.failed || t.failed; !t.Done() {
		return true
	}
	in.report(in.endLesson())
	if in.started() && !in.Done() {
		in.Say("Back in your own run.")
		in.ShowStop(in.Session.Current())
	} else {
		in.done.Store(true)
	}
	return true
}

func (in *Interpreter) endLesson() error {
	t := in.tutor.Swap(nil)
	if t == nil {
		return nil
	}
	t.Session.Close()
	return t.room.Close()
}

// A curtain is a writer that drops what it gets while it is drawn.
type curtain struct {
	io.Writer
	drawn *atomic.Bool
}

func (c curtain) Write(p []byte) (int, error) {
	if c.drawn.Load() || c.Writer == nil {
		return len(p), nil
	}
	return c.Writer.Write(p)
}
