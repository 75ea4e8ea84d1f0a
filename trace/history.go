package trace

import (
	"fmt"
	"strings"

	"github.com/makedb/makedb/engine"
)

// An Effect is what a statement did to a variable.
type Effect string

// The effects. The first four are those of assignments that were read.
const (
	Set        Effect = "set"
	Appended   Effect = "append"
	Ignored    Effect = "ignored"
	Undefined  Effect = "undefine"
	Exported   Effect = "export"
	Unexported Effect = "unexport"
	NotTaken   Effect = "not taken"
)

// A Step is one statement about a variable.
type Step struct {
	Place
	Operator string `json:"operator"`
	Text     string `json:"text"` // the right-hand side as written
	Effect   Effect `json:"effect"`
	Reason   string `json:"reason"` // for one that had no effect, why not
	// Statement is the whole of it on one line.
	Statement string `json:"statement"`
	For       string `json:"for,omitempty"` // the target or pattern that it is specific to
	// Result is what Text came to, if it was expanded on the spot.
	Result   *string `json:"result,omitempty"`
	Replaces bool    `json:"replaces,omitempty"` // it overwrote a value
	// Eval is the call that read the statement, Included the directive that read
	// its file, and Recipe the target whose recipe was being expanded.
	Eval     *Link  `json:"eval,omitempty"`
	Included *Place `json:"included,omitempty"`
	Recipe   string `json:"recipe,omitempty"`
	Test     *Test  `json:"test,omitempty"` // the one that kept it from being read
	// OmittedBefore counts the steps that the budget left out before this one.
	OmittedBefore int         `json:"omitted_before,omitempty"`
	Time          engine.Time `json:"-"`
}

// A History is every statement about a variable, in any scope, oldest first.
type History struct {
	Name        string `json:"-"`
	Assignments []Step `json:"history"`
	Exports     []Step `json:"exports,omitempty"`   // export and unexport with no assignment
	NotTaken    []Step `json:"not_taken,omitempty"` // assignments in branches that were skipped
	// MoreNotTaken counts those that the budget left out.
	MoreNotTaken int `json:"more_not_taken,omitempty"`
}

// A pastOf remembers the last history that was asked for, as a report asks often.
type pastOf struct {
	name        string
	asOf        engine.Time
	definitions []engine.Definition
}

func (in Inspector) history(name string) []engine.Definition {
	run := in.run()
	if run.last.name != name || run.last.asOf != in.view.Time() {
		run.last = pastOf{name, in.view.Time(), in.view.History(name)}
	}
	return run.last.definitions
}

// History returns what has been done to a variable so far.
func (in Inspector) History(name string) History {
	const head, tail = 12, 12
	h, all := History{Name: name}, in.history(name)
	omitted := 0
	for i, d := range all {
		if !in.Full && len(all) > 2*(head+tail) && i >= head && i < len(all)-tail {
			omitted++
			continue
		}
		step := in.step(d)
		if step.Effect == Exported || step.Effect == Unexported {
			h.Exports = append(h.Exports, step)
			continue
		}
		step.OmittedBefore, omitted = omitted, 0
		h.Assignments = append(h.Assignments, step)
	}
	for _, line := range in.skipped(name) {
		if len(h.NotTaken) < head || in.Full {
			h.NotTaken = append(h.NotTaken, in.skippedStep(line))
		} else {
			h.MoreNotTaken++
		}
	}
	return h
}

func (in Inspector) step(d engine.Definition) Step {
	a, _ := d.Assignment()
	s := Step{
		Place: in.recorder.place(a.Place()), Operator: a.Operator.String(), Text: a.Text.String(),
		Statement: statement(d, a), For: a.For, Time: a.Time,
	}
	switch {
	case a.Operator == engine.OpExport:
		s.Effect = Exported
	case a.Operator == engine.OpUnexport:
		s.Effect = Unexported
	case a.Effect == engine.Ignored:
		s.Effect, s.Reason = Ignored, in.whyIgnored(d, a)
	case a.Effect == engine.Removed:
		s.Effect = Undefined
	case a.Effect == engine.Appended || a.Operator == engine.OpAppend && a.For != "":
		s.Effect = Appended
	default:
		s.Effect, s.Replaces = Set, a.Before.Defined() && a.Before.Value() != "" && !strings.Contains(s.Text, d.Name())
	}
	if a.Expanded && a.Effect != engine.Ignored {
		s.Result = &a.Result
	}
	in.locate(&s, a.Frame)
	return s
}

// statement writes an assignment out again, with its name expanded.
func statement(d engine.Definition, a engine.Assignment) string {
	if a.Operator >= engine.OpUndefine {
		return a.Operator.String() + " " + d.Name()
	}
	var b strings.Builder
	if a.For != "" {
		b.WriteString(a.For + ": ")
	}
	for _, word := range []struct {
		text  string
		holds bool
	}{
		{"override ", a.Origin == engine.FromOverride},
		{"export ", d.Exported() && !a.Before.Exported() && a.Frame.Kind() == engine.StatementFrame},
		{"private ", d.Private() && !a.Before.Private()},
		{"define ", a.Define},
	} {
		if word.holds {
			b.WriteString(word.text)
		}
	}
	if b.WriteString(d.Name() + " " + a.Operator.String()); a.Text.String() != "" {
		b.WriteString(" " + a.Text.String())
	}
	return b.String()
}

func (in Inspector) whyIgnored(d engine.Definition, a engine.Assignment) string {
	winner := d
	if !a.Winner.Defined() {
		winner = a.Before
	}
	if a.Operator == engine.OpConditional {
		switch pieces := winner.Pieces(); {
		case winner.Origin() == engine.FromDefault:
			return "already defined by make itself, with origin default"
		case len(pieces) > 0:
			return "already set " + in.recorder.placeOf(pieces[0]).phrase()
		}
		return "already set"
	}
	switch d.Origin() {
	case engine.FromCommandLine:
		return "the command line wins; `override` would keep this line"
	case engine.FromEnvironmentOverride:
		return "under -e the environment wins; `override` would keep this line"
	case engine.FromOverride:
		return fmt.Sprintf("the `override` %s wins; only another `override` changes it", in.recorder.placeOf(winner).phrase())
	}
	return "the variable has the stronger origin " + d.Origin().String()
}

// locate says how make came to read the statement in frame f.
func (in Inspector) locate(s *Step, f engine.Frame) {
	if recipe, ok := enclosing(f, engine.RecipeFrame); ok {
		s.Recipe = recipe.Name()
	}
	if s.Eval = in.evalOf(f); s.Eval != nil {
		return
	}
	if file, ok := enclosing(f, engine.MakefileFrame); ok {
		if directive, ok := enclosing(file, engine.StatementFrame); ok {
			place := in.recorder.place(directive.Text().Place())
			s.Included = &place
		}
	}
}

// evalCall returns the $(eval) that read the statement in f, if one did.
func evalCall(f engine.Frame) (engine.Frame, bool) {
	if !f.Valid() || f.Kind() != engine.StatementFrame {
		return engine.Frame{}, false
	}
	return f.Parent(), f.Parent().Kind() == engine.CallFrame
}

// evalOf names the outermost line of the makefile that led to that call.
func (in Inspector) evalOf(f engine.Frame) *Link {
	call, ok := evalCall(f)
	if !ok {
		return nil
	}
	for outer := call; outer.Kind() != engine.MakefileFrame && outer.Kind() != engine.MakeFrame; outer = outer.Parent() {
		if outer.Kind() == engine.CallFrame && outer.Name() == "eval" {
			call = outer
		}
	}
	return &Link{Text: call.Text().String(), Place: in.recorder.place(call.Text().Place())}
}
