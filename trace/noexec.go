package trace

import (
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/trace/internal/show"
)

// A guess is a conditional that was decided without the output of a command.
// The engine marks values that lack such output; a guess leaves no mark in them.
type guess struct {
	branch      engine.Event
	path        string
	first, last int // its lines, up to the endif
}

// guesses returns those of a run that started no process.
func (in Inspector) guesses() []guess {
	run := in.run()
	if now := run.Frame().View(engine.Now).Time(); run.NoExec() && run.guessed != now {
		run.guesses, run.guessed = nil, now
		for branch := range run.Branches() {
			if at := branch.Frame.Text().Place(); isGuess(branch) {
				run.guesses = append(run.guesses, guess{branch, at.Path, at.Line, at.Line + linesToEndif(at)})
			}
		}
	}
	return run.guesses
}

func isGuess(branch engine.Event) bool {
	if test := branch.Test(); strings.HasSuffix(test.Keyword, "def") && test.Right == "" {
		return branch.View().ExpandVariable(test.Left).Incomplete
	}
	return slices.ContainsFunc(branch.Sides(), engine.Node.Incomplete)
}

func linesToEndif(test engine.Place) int {
	_, rest, _ := strings.Cut(test.Contents()[min(test.Offset(), len(test.Contents())):], "\n")
	lines, depth := 0, 1
	for line := range strings.Lines(rest) {
		lines++
		switch word, _, _ := strings.Cut(strings.TrimSpace(line), " "); word {
		case "ifeq", "ifneq", "ifdef", "ifndef":
			depth++
		case "endif":
			if depth--; depth == 0 {
				return lines
			}
		}
	}
	return lines
}

// governs reports whether the statement in f was read, or passed over, because of g.
func (g guess) governs(f engine.Frame) bool {
	for ; f.Valid() && f.Kind() != engine.MakeFrame && f.Time() >= g.branch.Frame.Time(); f = f.Parent() {
		if f.Parent() == g.branch.Frame.Parent() {
			at := f.Text().Place()
			return at.Path == g.path && at.Line >= g.first && at.Line <= g.last
		}
	}
	return false
}

// doubts tells of the guesses that bear on the variables in a tree.
func (in Inspector) doubts(tree engine.Node) []Note {
	const budget, most = 3000, 3
	guesses := slices.Clone(in.guesses())
	if len(guesses) == 0 {
		return nil
	}
	var notes []Note
	seen := map[string]bool{"": true}
	walk(tree, budget, func(n engine.Node, _ engine.Definition) {
		if !isStep(n) || seen[n.Name()] || len(notes) >= most {
			return
		}
		seen[n.Name()] = true
		for _, f := range in.statements(n.Name()) {
			if i := slices.IndexFunc(guesses, func(g guess) bool { return g.governs(f) }); i >= 0 && len(notes) < most {
				place := in.recorder.place(guesses[i].branch.Frame.Text().Place())
				notes = append(notes, notef(place, "%s depends on %s %s, which was decided without the output of a command.", n.Name(), show.Short(testText(guesses[i].branch), 70), place.phrase()))
				guesses = slices.Delete(guesses, i, i+1)
			}
		}
	})
	return notes
}

// statements returns those about a variable, read or not.
func (in Inspector) statements(name string) []engine.Frame {
	var frames []engine.Frame
	for _, d := range in.history(name) {
		a, _ := d.Assignment()
		frames = append(frames, a.Frame)
	}
	for _, line := range in.skipped(name) {
		frames = append(frames, line.frame)
	}
	return frames
}

// notRun tells what a run that started no process has not seen at all.
func (in Inspector) notRun() []Note {
	m := in.view.Make()
	if !m.NoExec() {
		return nil
	}
	var unmade, callers []string
	for _, file := range m.Makefiles() {
		if t := m.Lookup(file.Name); t.Valid() && len(t.Recipe()) > 0 && in.verdict(t) >= engine.IsMissing {
			unmade = append(unmade, file.Name)
		}
	}
	for _, t := range m.Needed() {
		if slices.ContainsFunc(t.Recipe(), func(line engine.Text) bool {
			return strings.Contains(line.String(), "$(MAKE)") || strings.Contains(line.String(), "${MAKE}")
		}) {
			callers = append(callers, t.Name())
		}
	}
	var notes []Note
	if len(unmade) > 0 {
		notes = append(notes, notef(Place{}, "Make would first remake and read %s, which --no-exec prevents; any value may differ.", show.Names(unmade, 3)))
	}
	if len(callers) > 0 {
		notes = append(notes, notef(Place{}, "Not covered, because of --no-exec: the sub-makes of %s.", show.Names(callers, 3)))
	}
	return notes
}
