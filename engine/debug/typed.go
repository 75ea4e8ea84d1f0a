package debug

import (
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
)

// Type carries out makefile text in a frame's scope, which changes the rest of
// the run: if its make reads the makefiles again, it reads the text again too.
// The error is ErrPast or an *engine.Error.
func (s *Session) Type(frame engine.Frame, text string) error {
	return s.apply(frame, true, func(f engine.Frame) *engine.Error { return f.Read(engine.Typed(text)) })
}

// Evaluate is Type for text that is only to be expanded.
func (s *Session) Evaluate(frame engine.Frame, text string) (value string, err error) {
	evals, _, _ := s.View(frame).Effects(engine.Typed(text))
	err = s.apply(frame, evals || strings.Contains(text, "$(eval "), func(f engine.Frame) (failure *engine.Error) {
		value, failure = f.Evaluate(engine.Typed(text))
		return failure
	})
	return value, err
}

// A change is typed text, kept for when the makefiles are read again.
type change struct {
	do   func(engine.Frame) *engine.Error
	make engine.Make
	// path and line are those of the makefile's line at which it was typed, if it
	// was while reading. after is set if that line had begun.
	path   string
	line   int
	after  bool
	passed bool // it is due at the next line, as a reading has come to that one or has yet to begin
}

func (s *Session) apply(frame engine.Frame, lasts bool, do func(engine.Frame) *engine.Error) error {
	if s.stop.Past {
		return ErrPast
	}
	if err := do(frame); err != nil {
		return err
	}
	if lasts {
		s.typed = append(s.typed, s.stop.anchor(change{do: do, make: frame.Make()}))
	}
	return nil
}

// anchor notes in c which line its make is reading at the stop.
func (stop Stop) anchor(c change) change {
	c.passed = stop.Event.Kind == engine.Started && stop.Frame.Make() == c.make
	for f := stop.Frame; f.Valid() && stop.Reason != Ended; f = f.Parent() {
		if f.Make() == c.make && isLineOfFile(f) {
			p := PlaceOf(f)
			c.path, c.line = p.Path, p.Line
			c.after = f != stop.Frame || stop.Event.Kind != engine.Statement
			break
		}
	}
	return c
}

func isLineOfFile(f engine.Frame) bool {
	return f.Kind() == engine.StatementFrame && f.Parent().Kind() == engine.MakefileFrame
}

// recall picks what was typed into earlier readings of the make that m goes on from.
func (r *run) recall(m engine.Make) {
	for _, c := range r.session.typed {
		from, to := c.make.Frame().Parent(), m.Frame().Parent()
		if from == to && (!to.Valid() || m.Restarts() > 0 && c.make.Dir() == m.Dir() && slices.Equal(c.make.Args(), m.Args())) {
			r.retype[m] = append(r.retype[m], c)
		}
	}
}

// typeAgain carries out the changes that are due at a line, or all at the end of reading.
func (r *run) typeAgain(e engine.Event) {
	m := e.Frame.Make()
	waiting := r.retype[m]
	if len(waiting) == 0 || e.Kind == engine.Statement && !isLineOfFile(e.Frame) {
		return
	}
	p := PlaceOf(e.Frame)
	isHere := func(c change) bool { return c.path == p.Path && c.line == p.Line }
	isDue := func(c change) bool { return e.Kind == engine.ReadDone || c.passed || isHere(c) && !c.after }
	var later []change
	for _, c := range waiting {
		if !isDue(c) {
			c.passed = isHere(c)
			later = append(later, c)
		} else if err := c.do(m.Frame()); err != nil {
			r.notify("makedb: in text typed earlier: " + err.Error())
		}
	}
	if r.retype[m] = later; later == nil {
		delete(r.retype, m)
	}
}
