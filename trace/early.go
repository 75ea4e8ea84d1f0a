package trace

import (
	"path"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/trace/internal/show"
)

// A reading is a statement that expanded its text on the spot, and so missed all that came later.
type reading struct {
	frame  engine.Frame
	time   engine.Time
	place  Place
	what   string // in words, the thing that expands at once
	result string
}

func (r reading) valid() bool { return r.frame.Valid() }

func (in Inspector) readingOf(d engine.Definition) reading {
	a, _ := d.Assignment()
	r := reading{a.Frame, a.Time, in.recorder.place(a.Place()), "`" + a.Operator.String() + "`", a.Result}
	if a.Operator == engine.OpAppend {
		r.what += " on a simple variable"
	}
	return r
}

// ruleSurprises is surprises for the targets and prerequisites of t's first few rules.
func (in Inspector) ruleSurprises(t engine.Target) []Note {
	const most = 8
	var notes []Note
	in.view = t.Make().Frame().View(in.view.Time())
	rules := in.rulesOf(t)
	for _, rule := range rules[:min(len(rules), most)] {
		if f := rule.Frame; f.Valid() && strings.Contains(f.Text().String(), "$") {
			tree := f.Replay(f.Text().Slice(0, headerLength(f.Text().String())))
			notes = append(notes, in.surprisesAt(tree, reading{f, f.Time(), in.recorder.place(f.Text().Place()), "the first line of a rule", tree.Value()})...)
		}
	}
	return notes
}

// headerLength returns how much of a rule's line comes before its recipe.
func headerLength(line string) int {
	depth := 0
	for i, c := range line {
		switch {
		case c == '(' || c == '{':
			depth++
		case c == ')' || c == '}':
			depth--
		case (c == ';' || c == '#') && depth <= 0:
			return i
		}
	}
	return len(line)
}

// changedSince tells of a variable that was read too early.
func (in Inspector) changedSince(n engine.Node, at reading) []Note {
	then, now := n.Definition(), in.view.Lookup(n.Name())
	if !then.Defined() && isAutomatic(n.Name()) {
		return []Note{notef(at.place, "%s %s was empty: it has a value only in a recipe, and %s expands at once.", n.Text(), at.place.phrase(), at.what)}
	}
	_, later, ok := lastChange(now)
	if !ok || later.Time < at.time || strings.TrimSpace(then.Value()) == strings.TrimSpace(now.Value()) || n.Name() == "MAKEFILE_LIST" {
		return nil
	}
	if !then.Defined() {
		_, first, _ := lastChange(now.Pieces()[0])
		return []Note{notef(at.place, "%s read %s before it was set %s: %s expands at once.", at.place, n.Name(), in.when(first), at.what)}
	}
	if in.usedAt(n).String() != at.place.String() && !strings.Contains(at.result, n.Value()) {
		return nil // some macro used it, in a way that may not matter
	}
	return []Note{notef(at.place, "%s read %s when it was %s, before it was changed %s: %s expands at once.",
		at.place, n.Name(), show.Quote(n.Value()), in.when(later), at.what)}
}

// earlyWildcard tells of a $(wildcard) that looked for files which a rule makes later.
func (in Inspector) earlyWildcard(n engine.Node, at reading) []Note {
	const mostPatterns = 20
	if len(n.Children()) == 0 {
		return nil
	}
	patterns, found := strings.Fields(n.Children()[0].Value()), map[string]bool{}
	if len(patterns) > mostPatterns {
		return nil
	}
	for name := range strings.FieldsSeq(n.Value()) {
		found[path.Clean(name)] = true
	}
	var missed []string
	for _, t := range in.view.Make().Targets() {
		matches := func(pattern string) bool {
			ok, _ := path.Match(path.Clean(pattern), t.Name()) // a malformed pattern matches nothing
			return ok
		}
		if !found[t.Name()] && slices.ContainsFunc(patterns, matches) && len(t.Recipe()) > 0 && !t.Traits().Phony {
			missed = append(missed, t.Name())
		}
	}
	if len(missed) == 0 {
		return nil
	}
	result := "nothing"
	if n.Value() != "" {
		result = show.Quote(n.Value())
	}
	return []Note{notef(at.place, "%s %s ran while the makefile was read, before %s could be made, so it found %s. Name the files that rules make, and do not search for them.",
		show.Short(n.Text().String(), 60), at.place.phrase(), show.Names(missed, 2), result)}
}
