package lint

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
)

// checkAssignments looks at what each statement did to its variable.
func (s *scope) checkAssignments() {
	events := s.Assignments(func(name string) bool { return s.wants(name) })
	events = slices.DeleteFunc(events, func(e engine.Event) bool { return e.Frame.Kind() != engine.StatementFrame || isPlain(e.Definition()) })
	slices.SortFunc(events, func(a, b engine.Event) int { return cmp.Compare(a.Time, b.Time) })
	for _, e := range events {
		switch d, a := e.Definition(), assignmentOf(e.Definition()); {
		case a.Effect == engine.Ignored && a.Operator == engine.OpConditional:
			s.ignoredDefault(d, a)
		case a.Effect == engine.Ignored:
			s.overridden(d, a)
		case a.Effect == engine.Set || a.Effect == engine.Appended:
			s.blankInPath(d, a)
			s.latentCycle(d, a)
		}
	}
}

// isPlain is a quick look at each of what may be a million assignments.
func isPlain(d engine.Definition) bool {
	a := assignmentOf(d)
	if a.Effect == engine.Ignored {
		return a.Operator == engine.OpConditional && !isBuiltIn(d)
	}
	text := a.Text.String()
	return text == "" || !isBlank(text[len(text)-1]) && (a.Expanded || !strings.Contains(text, d.Name()))
}

// ignoredDefault tells of a ?= that lost to one of make's built-in values, and
// would have made a difference. To lose to anything else is what ?= is for.
func (s *scope) ignoredDefault(d engine.Definition, a engine.Assignment) {
	if d.Name() == "MAKE" || !s.affords(IgnoredAssignment, a.Frame) {
		return
	}
	has, wanted := s.end.ExpandVariable(d.Name()).Value, s.end.Expand(a.Text).Value
	if !isBuiltIn(s.end.Lookup(d.Name())) || len(lacking(has+" "+strings.TrimPrefix(has, "-"), wanted)) == 0 {
		return
	}
	cure := "use =, which the command line still overrides"
	if d.Name() != "SHELL" {
		cure += fmt.Sprintf("; or put that under `ifeq ($(origin %s),default)` to heed the environment too", d.Name())
	}
	s.add(Finding{
		Kind: IgnoredAssignment, Place: a.Place(), Variables: []string{d.Name()}, Cure: cure,
		Message: fmt.Sprintf("this ?= is ignored: make itself defines %s, with origin %s, so it is %s and not %s", d.Name(), d.Origin(), quote(has), quote(wanted)),
	})
}

// isBuiltIn allows for SHELL, whose origin is file if the environment has one for make to ignore.
func isBuiltIn(d engine.Definition) bool {
	return d.Origin() == engine.FromDefault || d.Origin() == engine.FromFile && d.Name() == "SHELL" && lastChange(d).Place().Source != engine.InFile
}

// lacking returns the words of wanted that has does not have.
func lacking(has, wanted string) []string {
	present := map[string]bool{}
	for word := range strings.FieldsSeq(has) {
		present[word] = true
	}
	return slices.DeleteFunc(strings.Fields(wanted), func(word string) bool { return present[word] })
}

// overridden tells of an assignment that lost to a stronger origin. That the
// command line replaces a plain value is what it is for, unless the compiler needs what is lost.
func (s *scope) overridden(d engine.Definition, a engine.Assignment) {
	name, text := d.Name(), strings.TrimSpace(a.Text.String())
	adds := a.Operator == engine.OpAppend || refersTo(text, name)
	if a.Operator >= engine.OpUndefine || text == "" || !s.affords(IgnoredAssignment, a.Frame) || s.isMoot(name, a) {
		return
	}
	view := a.Frame.View(engine.Now)
	has := view.ExpandVariable(name).Value
	lost := lacking(has, view.Expand(a.Text).Value)
	winner := lastChange(d)
	if len(lost) == 0 || !adds && (d.Origin() == engine.FromOverride && !s.sameFile(winner, a) || d.Origin() != engine.FromOverride && !slices.ContainsFunc(lost, isNeededFlag)) {
		return
	}
	cause := "is set on the command line"
	switch caller := s.Frame().Parent(); {
	case d.Origin() == engine.FromOverride:
		cause = "was set with override " + s.where(winner.Place())
	case d.Origin() == engine.FromEnvironmentOverride:
		cause = "is in the environment, which wins under -e"
	case caller.Valid() && strings.Contains(caller.Text().String(), name+"="):
		cause = "is set on the sub-make's command line, " + s.where(caller.Text().Place())
	}
	s.add(Finding{
		Kind: IgnoredAssignment, Place: a.Place(), Variables: []string{name},
		Message: fmt.Sprintf("this %s is ignored because %s %s; it is %s, without %s", a.Operator, name, cause, quote(has), quote(strings.Join(lost, " "))),
		Cure:    cureForOverridden(name, adds || d.Origin() != engine.FromOverride),
	})
}

// isMoot reports whether an assignment is for a target that this make had no
// use for, or was carried out by a make further out, which passed on the result.
func (s *scope) isMoot(name string, a engine.Assignment) bool {
	if t := s.Lookup(a.For); a.For != "" && t.Valid() && !t.Frame().Valid() {
		return true
	}
	at := a.Place()
	same := func(d engine.Definition) bool {
		other := assignmentOf(d)
		return other.Effect != engine.Ignored && other.Place().Line == at.Line && s.fileOf(other.Place()) == s.fileOf(at)
	}
	for caller := s.Frame().Parent(); caller.Valid(); caller = caller.Make().Frame().Parent() {
		if slices.ContainsFunc(caller.View(engine.Now).History(name), same) {
			return true
		}
	}
	return false
}

func (s *scope) sameFile(a, b engine.Assignment) bool { return a.Place().Path == b.Place().Path }

func cureForOverridden(name string, adds bool) string {
	if adds {
		return fmt.Sprintf("write `override %s += …`, or keep what the build needs in a variable of its own", name)
	}
	return "put override before this line too"
}

// isNeededFlag reports whether a compiler's option is of the kind without which a build fails.
func isNeededFlag(word string) bool {
	return len(word) > 2 && word[0] == '-' && strings.IndexByte("IDLl", word[1]) >= 0
}
