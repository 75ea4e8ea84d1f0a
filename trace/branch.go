package trace

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/trace/internal/lint"
	"github.com/makedb/makedb/trace/internal/show"
)

// A Test is a conditional as make decided it.
type Test struct {
	Place
	Text string `json:"text"`
	// Left and Right are the two sides as compared. For ifdef and ifndef they
	// are the variable's name and its unexpanded value.
	Left  string `json:"left"`
	Right string `json:"right"`
	Taken bool   `json:"taken"`
}

// A skippedLine is a line in a branch that was not taken.
type skippedLine struct {
	frame engine.Frame
	cause engine.Event
}

// A branchSearch looks for a name among a make's branches. There may be a million,
// so it remembers its last answer.
type branchSearch struct {
	among func(has func(text string) bool) iter.Seq[engine.Event]
	has   func(text, name string) bool

	key      string
	asOf     engine.Time
	branches iter.Seq[engine.Event]
}

// branchesNear yields at least the branches in which s finds the name.
func (in Inspector) branchesNear(s *branchSearch, name string) iter.Seq[engine.Event] {
	// One search serves for all the names that match a pattern.
	has, key := s.has, name
	if i := slices.IndexFunc(in.recorder.options.Variables, func(pattern string) bool { return pattern != name && match(pattern, name) }); i >= 0 {
		has, key = strings.Contains, in.recorder.options.Variables[i]
		name = slices.MaxFunc(strings.SplitN(key, "%", 2), func(a, b string) int { return len(a) - len(b) })
	}
	if now := in.run().Frame().View(engine.Now).Time(); s.branches == nil || s.key != key || s.asOf != now {
		s.key, s.asOf, s.branches = key, now, s.among(func(text string) bool { return has(text, name) })
	}
	return s.branches
}

// hasName reports whether text has the name other than as the end of a longer one.
func hasName(text, name string) bool {
	return hasNameAfter(text, name, func(string) bool { return true })
}

// mayAssign reports whether some line of text has the name with no more than
// keywords before it.
func mayAssign(text, name string) bool {
	return hasNameAfter(text, name, func(before string) bool {
		return !strings.ContainsAny(before[strings.LastIndexByte(before, '\n')+1:], ":=$#")
	})
}

func hasNameAfter(text, name string, fits func(before string) bool) bool {
	for before, after, found := strings.Cut(text, name); found && name != ""; before, after, found = strings.Cut(after, name) {
		if (before == "" || strings.Contains(" \t\n({", before[len(before)-1:])) && fits(before) {
			return true
		}
	}
	return false
}

// skipped returns the assignments to name that have been passed over so far.
func (in Inspector) skipped(name string) []skippedLine {
	var lines []skippedLine
	for branch := range in.branchesNear(&in.run().skipping, name) {
		if mayAssign(branch.Test().Skipped, name) {
			lines = append(lines, in.skips(branch, name)...)
		}
	}
	return lines
}

// skips returns the lines that a branch has passed over so far and that assign
// to name, or for "" those that are no assignments.
func (in Inspector) skips(branch engine.Event, name string) []skippedLine {
	var lines []skippedLine
	for _, e := range branch.Skips() {
		if e.Name() == name && e.Time <= in.view.Time() {
			lines = append(lines, skippedLine{e.Frame, branch})
		}
	}
	return lines
}

func (in Inspector) skippedStep(line skippedLine) Step {
	text, test := line.frame.Text(), line.cause.Test()
	s := Step{
		Place: in.recorder.place(text.Place()), Effect: NotTaken, Statement: strings.TrimSpace(text.String()),
		Reason: in.explainTest(line.cause), Time: line.frame.Time(),
		Test: &Test{in.recorder.place(line.cause.Frame.Text().Place()), testText(line.cause), test.Left, test.Right, test.Taken},
	}
	if left, right, ok := strings.Cut(s.Statement, "="); ok {
		s.Operator, s.Text = left[len(strings.TrimRight(left, ":+?!")):]+"=", strings.TrimLeft(right, " \t")
	}
	if test.Taken {
		s.Reason = "in the else part; " + s.Reason
	}
	in.locate(&s, line.frame)
	return s
}

func testText(branch engine.Event) string { return strings.TrimSpace(branch.Frame.Text().String()) }

// explainTest names a conditional and says what it found.
func (in Inspector) explainTest(branch engine.Event) string {
	return show.Short(testText(branch), 70) + " " + in.recorder.place(branch.Frame.Text().Place()).phrase() + " " + in.finding(branch)
}

func (in Inspector) finding(branch engine.Event) string {
	switch test := branch.Test(); {
	case !strings.HasSuffix(test.Keyword, "def"):
		return fmt.Sprintf("compared %s with %s%s", show.Quote(test.Left), show.Quote(test.Right), in.strayBlank(branch))
	case test.Right != "":
		return fmt.Sprintf("saw %s set to %s", test.Left, show.Quote(test.Right))
	case branch.View().Lookup(test.Left).Defined():
		return fmt.Sprintf("saw %s empty", test.Left)
	default:
		return fmt.Sprintf("saw %s undefined", test.Left)
	}
}

// strayBlank says where the blank came from, if only that set the sides apart.
func (in Inspector) strayBlank(branch engine.Event) string {
	trail, ok := lint.StrayBlank(branch)
	if !ok {
		return ""
	}
	return "; the blank was written " + in.recorder.place(trail.Place).phrase()
}

// earlyTests tells of conditionals that asked about a variable before it was set.
func (in Inspector) earlyTests(name string) []Note {
	history := in.history(name)
	var notes []Note
	for branch := range in.branchesNear(&in.run().asking, name) {
		if branch.Time > in.view.Time() || len(history) == 0 || len(notes) == 2 || !asksAbout(branch, name) || branch.View().Lookup(name).Defined() {
			continue
		}
		if first, _ := history[0].Assignment(); first.Time > branch.Time && !guards(branch, first) {
			place := in.recorder.place(branch.Frame.Text().Place())
			notes = append(notes, notef(place, "%s %s was decided while reading, when %s was undefined; it is set only %s.",
				testText(branch), place.phrase(), name, in.when(first)))
		}
	}
	return notes
}

func asksAbout(branch engine.Event, name string) bool {
	text, test := branch.Frame.Text().String(), branch.Test()
	return strings.HasSuffix(test.Keyword, "def") && test.Left == name || strings.Contains(text, "$("+name+")") || strings.Contains(text, "${"+name+"}")
}

// guards reports whether a test only saw to it that a variable got a default.
func guards(branch engine.Event, a engine.Assignment) bool {
	_, inRecipe := enclosing(a.Frame, engine.RecipeFrame)
	test := branch.Test()
	return !inRecipe && a.For == "" && test.Taken && (test.Keyword == "ifndef" || test.Keyword == "ifeq")
}

// when says where an assignment was made, and in whose recipe.
func (in Inspector) when(a engine.Assignment) string {
	phrase := in.recorder.place(a.Place()).phrase()
	if recipe, ok := enclosing(a.Frame, engine.RecipeFrame); ok {
		return phrase + ", when the recipe of " + recipe.Name() + " is expanded"
	}
	if a.For != "" {
		return phrase + ", for the recipe of " + a.For
	}
	return phrase
}
