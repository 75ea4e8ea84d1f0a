package lint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
)

// A test is a Branch event, with the variables that it looked for in vain.
type test struct {
	engine.Event
	missed []string
}

// checkTests looks at the conditionals that are written in a makefile. Of the
// many that templates make, it looks at those that are suspect already.
func (s *scope) checkTests(misses []engine.Event) {
	missed := map[engine.Frame][]string{}
	for _, e := range misses {
		if line := lineOf(e.Frame); line.Kind() == engine.StatementFrame && isTest(line.Text().String()) {
			missed[line] = append(missed[line], e.Name())
		}
	}
	for branch := range s.Branches() {
		s.strayBlank(branch)
		if names := missed[branch.Frame]; names != nil || isWritten(branch.Frame) && (s.log.mentioned(branch.Frame.Text().String()) || s.log.resembles(branch.Test().Left)) {
			s.earlyTest(test{branch, names})
		}
	}
}

// earlyTest tells of a conditional that would have gone the other way, had it
// seen an assignment that comes later or holds only in a recipe.
func (s *scope) earlyTest(t test) {
	if _, inRecipe := recipeAround(t.Frame); inRecipe {
		return
	}
	names := append(referencesIn(t.Frame.Text().String()), t.missed...)
	if asked := t.Test(); strings.HasSuffix(asked.Keyword, "def") {
		if names = []string{asked.Left}; len(s.history(asked.Left)) == 0 && strings.Contains(t.Frame.Text().String(), asked.Left) {
			s.misspelledTest(t, asked.Left)
		}
	}
	for _, name := range names {
		if !s.wants(name) {
			continue
		}
		if a, ok := s.tooLate(t, name); ok && s.affords(UsedBeforeSet, t.Frame) && !s.guards(t, name) {
			s.add(s.earlyTestFinding(t, name, a))
			return
		}
		s.setInRecipe(t, name)
	}
}

// tooLate returns an assignment to name that would have turned the test round.
// A variable that is simply changed further down is no surprise.
func (s *scope) tooLate(t test, name string) (engine.Assignment, bool) {
	const most = 20
	defined := t.View().Lookup(name).Defined()
	if d, ok := s.nextSetting(name, t.Time); ok {
		a := assignmentOf(d)
		if _, inRecipe := recipeAround(a.Frame); (!defined || inRecipe && s.isInRecipe(t)) && turns(t, t.Frame.View(a.Time)) {
			return a, true
		}
	}
	tried := 0
	for _, d := range s.history(name) {
		a := assignmentOf(d)
		if a.For == "" || a.Effect == engine.Ignored || !s.Lookup(a.For).Valid() || tried == most {
			continue
		}
		if tried++; (s.usageOf(name).read == 0 && !d.Exported() || s.isInRecipe(t)) && turns(t, s.end.For(s.Lookup(a.For))) && !turns(t, s.end) {
			return a, true
		}
	}
	return engine.Assignment{}, false
}

// setInRecipe tells of a test in a recipe that asks about what a line further
// up sets. It goes by the text, as this run may not have expanded the recipe.
func (s *scope) setInRecipe(t test, name string) {
	if !s.isInRecipe(t) {
		return
	}
	at := t.Frame.Text().Place()
	f := s.fileOf(at)
	for i := f.logicalAt(at.Line); i >= 0 && f.lines[i].InRule && f.lines[i].Kind != engine.RuleLine; i-- {
		text, what := strings.TrimLeft(f.lines[i].Text, "\t@"), "the line %s sets it only for its own shell, when the recipe runs"
		if _, argument, ok := strings.Cut(text, "$(eval "); ok {
			text, what = argument, "the $(eval) %s sets it only when the recipe is expanded"
		} else if t.View().Lookup(name).Defined() || strings.Contains(text, "$("+name) {
			continue
		}
		if f.lines[i].Kind == engine.CommandLine && parse(text).name == name {
			s.add(Finding{
				Kind: UsedBeforeSet, Place: at, Variables: []string{name}, subject: name, Cure: cureInRecipe(name),
				Message: fmt.Sprintf("this conditional was decided while reading, when %s was %s; "+what, name, valueOf(t.View().Lookup(name)), s.where(f.at(f.lines[i].First, 0))),
			})
			return
		}
	}
}

func cureInRecipe(name string) string {
	return fmt.Sprintf("decide it when the recipe is expanded, with $(if $(filter …,$(%s)),…) or the shell's if", name)
}

// turns reports whether a test comes out the other way in a view.
func turns(t test, v engine.View) bool {
	was := t.Test()
	if strings.HasSuffix(was.Keyword, "def") {
		return (v.Lookup(was.Left).Value() != "") != (was.Right != "")
	}
	sides := t.Sides()
	if len(sides) != 2 {
		return false
	}
	left, right := v.Expand(sides[0].Text()), v.Expand(sides[1].Text())
	return left.Err == nil && right.Err == nil && !left.Incomplete && !right.Incomplete && (left.Value == right.Value) != (was.Left == was.Right)
}

// isInRecipe reports whether a test chooses among the lines of a recipe.
func (s *scope) isInRecipe(t test) bool {
	if t.Frame.Parent().Kind() != engine.MakefileFrame {
		return false
	}
	at := t.Frame.Text().Place()
	f := s.fileOf(at)
	i := f.logicalAt(at.Line)
	return i >= 0 && i+1 < len(f.lines) && f.lines[i+1].Kind == engine.CommandLine
}

// branchesOf returns the lines between a test and its endif. Any other statement has none.
func (s *scope) branchesOf(statement engine.Frame) (lines []string) {
	if statement.Kind() != engine.StatementFrame || !isTest(statement.Text().String()) {
		return nil
	}
	at := statement.Text().Place()
	f := s.fileOf(at)
	for n, end := at.Line+1, f.endOfConditional(at.Line); n < end; n++ {
		lines = append(lines, strings.TrimSpace(f.line(n)))
	}
	return lines
}

func (s *scope) branchesSet(statement engine.Frame, name string) bool {
	return slices.ContainsFunc(s.branchesOf(statement), func(line string) bool { return strings.Contains(line, name) && parse(line).name == name })
}

// guards reports whether the conditional is there for a variable that may be
// missing: it gives a default, guards an included file, or takes the user's value.
func (s *scope) guards(t test, name string) bool {
	at, lines := t.Frame.Text().Place(), s.branchesOf(t.Frame)
	end := at.Line + len(lines) + 1
	asksIfGiven := t.Test().Left == t.Test().Right && slices.ContainsFunc(lines, func(line string) bool { return refersTo(line, name) })
	if s.branchesSet(t.Frame, name) || asksIfGiven && !s.isInRecipe(t) {
		return true
	}
	inside := func(frame engine.Frame) bool {
		if frame.Kind() != engine.StatementFrame || frame.Parent() != t.Frame.Parent() {
			return false
		}
		line := frame.Text().Place().Line
		return line > at.Line && line < end
	}
	d, ok := s.nextSetting(name, t.Time)
	if !ok {
		return false
	}
	a := assignmentOf(d)
	_, ok = enclosing(a.Frame, inside)
	return ok || t.Test().Taken && t.Test().Left == t.Test().Right && isWritten(a.Frame) && s.isConditional(a.Place())
}

func (s *scope) isConditional(at engine.Place) bool {
	f := s.fileOf(at)
	i := f.logicalAt(at.Line)
	return i > 0 && f.lines[i-1].Nested
}

func (s *scope) earlyTestFinding(t test, name string, a engine.Assignment) Finding {
	text, then := t.Frame.Text().String(), t.View().Lookup(name)
	f := Finding{Kind: UsedBeforeSet, Place: t.Frame.Text().Place(), Variables: []string{name}, subject: name}
	if i := strings.Index(text, name); i >= 0 && t.Frame.Parent().Kind() == engine.MakefileFrame {
		f.Place, f.Width = t.Frame.Text().PlaceOf(i), len(name)
	}
	f.Message = fmt.Sprintf("this conditional was decided while reading, when %s was %s, and came out %t; %[1]s is set to %[4]s only %[5]s",
		name, valueOf(then), t.Test().Taken, quote(a.Result), s.when(a))
	f.Cure = fmt.Sprintf("set %s before the conditional", name)
	if _, inRecipe := recipeAround(a.Frame); inRecipe || a.For != "" {
		f.Cure = cureInRecipe(name)
	}
	return f
}
