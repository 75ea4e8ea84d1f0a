package lint

import (
	"fmt"
	"strings"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/trace/internal/show"
)

// latentCycle tells of X = $(X) more, even if this run had no use for X.
func (s *scope) latentCycle(d engine.Definition, a engine.Assignment) {
	if a.Expanded || a.Define || !strings.Contains(a.Text.String(), d.Name()) || !refersTo(a.Text.String(), d.Name()) ||
		parse(a.Frame.Text().String()).name != d.Name() {
		return
	}
	view := s.end
	if a.For != "" && s.Lookup(a.For).Valid() {
		view = view.For(s.Lookup(a.For))
	}
	// A template may name the variable that it is in, and a macro may call itself.
	if err := view.ExpandVariable(d.Name()).Err; err != nil && err.Kind == engine.SelfReference && !strings.Contains(d.Value(), "$(eval") {
		s.selfReference(err)
	}
}

// selfReference gives the whole cycle, at the assignment that closed it.
func (p *pass) selfReference(err *engine.Error) {
	const most = 8
	var names, steps []string
	var last engine.Assignment
	for i, frame := range err.Cycle {
		d := frame.Definition()
		a := referrer(d, err.Cycle[(i+1)%len(err.Cycle)].Definition().Name())
		if names = append(names, d.Name()); i < most {
			steps = append(steps, fmt.Sprintf("%s (%s)", d.Name(), p.Name(a.Place())))
		} else if i == most {
			steps = append(steps, show.Count(len(err.Cycle)-most, "other"))
		}
		if a.Time >= last.Time && a.Frame.Valid() && a.Frame.Kind() == engine.StatementFrame {
			last = a
		}
	}
	if !last.Frame.Valid() {
		return
	}
	f := Finding{
		Kind: SelfReference, Place: last.Place(), Variables: names, Cure: "break the cycle: take one of the references out, or assign with :=, which expands at once",
		Message: fmt.Sprintf("%s refers to itself, so make stops when it is expanded: %s → %[1]s", names[0], strings.Join(steps, " → ")),
	}
	if len(names) == 1 {
		f.Cure = fmt.Sprintf("to add to %s, write `%[1]s += …`; to build on its value, assign with :=", names[0])
	}
	p.add(f)
}

// referrer returns the one among the assignments to d that refers to next.
func referrer(d engine.Definition, next string) engine.Assignment {
	for _, piece := range d.Pieces() {
		if a := assignmentOf(piece); refersTo(a.Text.String(), next) {
			return a
		}
	}
	return lastChange(d)
}
