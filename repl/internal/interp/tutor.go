package interp

import (
	"slices"
	"strconv"
	"sync/atomic"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/engine/debug"
	"github.com/makedb/makedb/repl/internal/lesson"
)

// A tutor leads a learner through lessons, at a prompt that has every command.
type tutor struct {
	*Interpreter
	room  *lesson.Room
	quiet atomic.Bool // what make prints would give an answer away

	lesson lesson.Lesson
	index  int // of the page
	stage  stage
	right  int    // how many pages the learner has got right
	truth  string // what make prints for the prediction
	seen   string // the makefile as the session has read it
}

// A stage is what a tutor waits for. Its text is the prompt.
type stage string

const (
	predicting stage = "(predict) "
	repairing  stage = "(repair) "
	resting    stage = "(Enter goes on) "
	finished   stage = "(lesson) "
)

func (t *tutor) page() lesson.Page { return t.lesson.Pages[t.index] }

func (t *tutor) prompt() string {
	if len(t.pending) > 0 {
		return t.Prompt()
	}
	return string(t.stage)
}

func (t *tutor) begin(l lesson.Lesson) error {
	t.lesson, t.right = l, 0
	t.Println(t.settings.theme.Bold(t.wrapped("Lesson "+strconv.Itoa(l.Number)+", "+l.Name+". "+l.Summary, 0)))
	return t.turnTo(0)
}

func (t *tutor) turnTo(index int) error {
	t.index, t.stage = index, repairing
	if err := t.stand(t.page().Makefile); err != nil {
		return err
	}
	if p := t.page(); !p.Repair {
		var err error
		t.stage = predicting
		if t.truth, err = t.room.Try(p.Makefile, p.Runs[0]); err != nil {
			t.stage = resting
			return err
		}
	}
	return t.showPage()
}

// stand starts the session afresh on a makefile, and takes it to the end of the
// read phase, where there is most to look at.
func (t *tutor) stand(makefile string) error {
	t.quiet.Store(true)
	defer t.quiet.Store(false)
	t.Session.Close()
	if err := t.room.Put(makefile); err != nil {
		return err
	}
	o := t.room.Options(t.page().Runs[0])
	o.Stdout, o.Stderr = curtain{t.options.Engine.Stdout, &t.quiet}, curtain{t.options.Engine.Stderr, &t.quiet}
	t.Session.Configure(o)
	t.seen, t.repeat, t.caller = makefile, "", engine.Frame{}
	t.Select(0)
	stop, err := t.Session.Start()
	for err == nil && stop.Event.Kind != engine.ReadDone && (stop.Reason == debug.Entry || stop.Reason == debug.Hit) {
		stop, err = t.Session.Move(debug.Read, engine.Frame{})
	}
	return err
}

func (t *tutor) answer(text string) error {
	if t.stage != predicting {
		return refusal("There is no question to answer just now. task shows where you are.")
	}
	switch lesson.Judge(text, t.truth) {
	case lesson.Right:
		t.right++
		return t.reveal("Right.")
	case lesson.WrongBlanks:
		return t.reveal("Nearly: the blanks differ.")
	default:
		return t.reveal("Not quite.")
	}
}

// reveal gives the answer to a prediction, and shows how it comes about.
func (t *tutor) reveal(verdict string) error {
	p := t.page()
	t.Println(t.settings.theme.Bold(verdict) + " " + p.Runs[0].Command + " prints: " + printed(t.truth))
	if err := t.stand(p.Makefile); err != nil { // the learner may have changed things
		return err
	}
	t.Println("")
	before := slices.Clone(t.Session.Breakpoints())
	for _, command := range p.Show {
		t.Println(t.settings.theme.Faint("(makedb) ") + command)
		t.report(t.execute(command))
	}
	for _, b := range slices.Clone(t.Session.Breakpoints()) {
		if !slices.Contains(before, b) {
			t.Session.Remove(b)
		}
	}
	t.repeat = ""
	return t.conclude()
}

// conclude ends a page. Only a person needs time to read it.
func (t *tutor) conclude() error {
	t.paragraphs(t.page().Why)
	if t.stage = resting; t.options.Interactive && t.index+1 < len(t.lesson.Pages) {
		return nil
	}
	return t.advance()
}

func (t *tutor) advance() error {
	if t.index+1 < len(t.lesson.Pages) {
		return t.turnTo(t.index + 1)
	}
	t.stage = finished
	t.Println("\n" + t.settings.theme.Bold("Lesson done: "+strconv.Itoa(t.right)+" of "+strconv.Itoa(len(t.lesson.Pages))+" right."))
	if next, ok := lesson.Find(strconv.Itoa(t.lesson.Number + 1)); ok {
		t.Say("learn %s starts the next one, and quit leaves.", next.Name)
	} else {
		t.Say("That was the last one. quit leaves; then type makedb in place of make in a project of your own.")
	}
	return nil
}

// edited takes note of a new makefile, however it was changed.
func (t *tutor) edited(makefile string) error {
	if err := t.stand(makefile); err != nil {
		return err
	}
	if t.showMakefile(); t.stage == repairing {
		return t.check()
	}
	return nil
}

func (t *tutor) check() error {
	if t.stage != repairing {
		return refusal("There is no repair to check just now. task shows where you are.")
	}
	if passed, err := t.showChecks(); err != nil {
		return err
	} else if !passed {
		t.hint("Not yet. hint gives a nudge, and reset puts the file back.")
		return nil
	}
	t.right++
	t.Println("\n" + t.settings.theme.Bold("Repaired."))
	return t.conclude()
}

// pass gives up on a page, and shows its solution.
func (t *tutor) pass() error {
	switch t.stage {
	case predicting:
		return t.reveal("Passed.")
	case resting:
		return t.advance()
	case finished:
		return refusal("The lesson is over. learn lists the others, and quit leaves.")
	}
	makefile, err := t.page().Solved()
	if err == nil {
		err = t.stand(makefile)
	}
	if err != nil {
		return err
	}
	t.Println(t.settings.theme.Bold("Passed.") + " Here is one way:")
	t.showMakefile()
	if _, err := t.showChecks(); err != nil {
		return err
	}
	return t.conclude()
}
