package lint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
)

// earlyRead tells of a variable that a statement expanded before it was set.
// These are idioms: X := $(X) more; a default or a cache behind $(if) or $(or);
// and keeping the user's value before the makefile replaces it.
func (s *scope) earlyRead(m miss) {
	if _, inRecipe := recipeAround(m.line); inRecipe || m.line.Kind() != engine.StatementFrame || isTest(m.line.Text().String()) {
		return
	}
	later, ok := s.nextSetting(m.name, m.Time)
	if !ok {
		s.specificInRule(m)
		return
	}
	a, line := assignmentOf(later), parse(m.line.Text().String())
	if isCondition(m.Frame) && (within(a.Frame, m.line) || !s.wouldDiffer(m.line, a.Time)) {
		return
	}
	if within(a.Frame, m.line) {
		s.earlyInTemplate(m, a)
		return
	}
	value := m.Frame.View(max(s.ReadAt(), a.Time)).ExpandVariable(m.name)
	if _, printing := callAround(m.Frame, "info", "warning", "error"); printing || line.name == m.name || !m.spelledOut() ||
		strings.TrimSpace(value.Value) == "" || s.isInput(m, a) || s.isSaved(m, line) || !s.lasts(m.line) || !s.affords(UsedBeforeSet, m.Frame) {
		return
	}
	f := m.finding(UsedBeforeSet)
	if holderOf(m.Frame).Valid() {
		f.Place, f.Width = m.line.Text().Place(), 0
	}
	f.Message = fmt.Sprintf("%s is still undefined when %s%s; it is set to %s only %s", m.name, s.activity(m, line), s.expandedTo(m), quote(a.Result), s.when(a))
	f.Cure = fmt.Sprintf("set %s before this line", m.name)
	if _, inEval := callAround(m.Frame, "eval"); line.operator == ":=" && !inEval {
		f.Cure += ", or use = here, which waits until " + line.name + " is used"
	}
	s.add(f)
}

// wouldDiffer reports whether an assignment would have given another value at a later time.
func (s *scope) wouldDiffer(line engine.Frame, later engine.Time) bool {
	d, ok := s.assignedBy(line)
	if !ok {
		return false
	}
	a := assignmentOf(d)
	again := line.View(later).Expand(a.Text)
	return again.Err == nil && !again.Incomplete && !refersTo(a.Text.String(), d.Name()) && again.Value != a.Result
}

// isInput reports whether a variable is read for a value that the user, or
// another makefile, may have given it.
func (s *scope) isInput(m miss, first engine.Assignment) bool {
	reworks := func(d engine.Definition) bool { return refersTo(assignmentOf(d).Text.String(), m.name) }
	return refersTo(first.Text.String(), m.name) ||
		first.Operator == engine.OpAppend && slices.ContainsFunc(s.history(m.name), reworks) ||
		first.Operator == engine.OpConditional && isCondition(m.Frame) ||
		oneOf(m.name, usual) && m.forShell()
}

func (s *scope) activity(m miss, line statement) string {
	through := ""
	if holder := holderOf(m.Frame); holder.Valid() {
		through = " through " + holder.Definition().Name()
	}
	switch {
	case line.operator == "+=":
		return "this += on a simple variable expands it" + through
	case line.operator != "":
		return "this " + line.operator + " expands it" + through
	case line.kind == engine.RuleLine:
		return "make reads this rule, whose targets and prerequisites are expanded at once" + through
	}
	return "this line expands it" + through
}

// nextSetting returns the first global assignment to a name after a time.
func (s *scope) nextSetting(name string, after engine.Time) (engine.Definition, bool) {
	for _, d := range s.history(name) {
		switch a := assignmentOf(d); {
		case a.For != "" || a.Effect == engine.Unchanged:
		case a.Time > after:
			return d, a.Effect == engine.Set && a.Frame.Kind() == engine.StatementFrame
		case a.Effect == engine.Removed:
			return d, false
		}
	}
	return engine.Definition{}, false
}

// when says where an assignment was made, and in whose recipe.
func (s *scope) when(a engine.Assignment) string {
	text := s.where(a.Place())
	if recipe, ok := recipeAround(a.Frame); ok {
		return text + ", when the recipe of " + recipe.Name() + " is expanded"
	}
	if a.For != "" {
		return text + ", for the recipe of " + a.For
	}
	return text
}

// isSaved reports whether a statement takes the value that came from outside, on purpose.
func (s *scope) isSaved(m miss, line statement) bool {
	if line.name == "" {
		return false
	}
	name := strings.ToLower(line.name)
	says := func(word string) bool { return strings.Contains(name, word) }
	restores := func(d engine.Definition) bool { return refersTo(assignmentOf(d).Text.String(), line.name) }
	copies := strings.TrimSpace(line.rest) == m.written
	return copies && says(strings.ToLower(m.name)) || copies && slices.ContainsFunc(strings.Fields("save orig old user prev initial backup"), says) ||
		slices.ContainsFunc(s.history(m.name), restores)
}

// lasts reports whether a statement still counts: an assignment does not once another has replaced its value.
func (s *scope) lasts(line engine.Frame) bool {
	d, ok := s.assignedBy(line)
	if !ok || assignmentOf(d).For != "" {
		return true
	}
	for _, later := range s.history(d.Name()) {
		if a := assignmentOf(later); a.Time > line.Time() && later != d && a.For == "" && a.Effect == engine.Set && !refersTo(a.Text.String(), d.Name()) {
			return false
		}
	}
	return assignmentOf(d).Effect != engine.Ignored
}

// earlyInTemplate tells of a template that reads a variable which one of its
// own earlier lines sets: all of it is expanded before $(eval) reads any.
func (s *scope) earlyInTemplate(m miss, a engine.Assignment) {
	eval, ok := callAround(m.Frame, "eval")
	if !ok || a.Frame.Parent() != eval || strings.TrimSpace(a.Result) == "" || !s.affords(UsedBeforeSet, m.Frame) {
		return
	}
	f, set := m.finding(UsedBeforeSet), a.Place()
	if i := s.fileOf(set).logicalAt(set.Line); set.Path != f.Place.Path || i < 0 || s.fileOf(set).lines[i].Last >= f.Place.Line {
		return
	}
	f.Message = fmt.Sprintf("%s is still undefined here: the whole template is expanded before $(eval) reads the assignment %s%s", m.name, s.where(set), evaluatedAs(eval, m))
	f.Cure, f.subject = fmt.Sprintf("write $%s, so that it is expanded when eval reads this line", m.written), m.written
	s.add(f)
}

// specificInRule tells of a target's own variable among its prerequisites.
func (s *scope) specificInRule(m miss) {
	line := parse(m.line.Text().String())
	if line.kind != engine.RuleLine || line.operator != "" || holderOf(m.Frame).Valid() {
		return
	}
	for _, d := range s.history(m.name) {
		if a := assignmentOf(d); a.For != "" && oneOf(a.For, strings.TrimRight(line.rule, ":")) && s.affords(UsedBeforeSet, m.Frame) {
			f := m.finding(UsedBeforeSet)
			f.Message = fmt.Sprintf("%s is undefined when make reads these prerequisites; it is set only %s", m.name, s.when(a))
			f.Cure = fmt.Sprintf("write $%s after a .SECONDEXPANSION: line, or use a global variable", m.written)
			s.add(f)
			return
		}
	}
}
