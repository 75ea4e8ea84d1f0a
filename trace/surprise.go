package trace

import (
	"path"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/trace/internal/show"
)

// surprises puts in words what an expansion did that its author may not expect.
func (in Inspector) surprises(tree engine.Node) []Note {
	const budget, most = 3000, 4
	var notes []Note
	seen := map[string]bool{}
	if parts := tree.Children(); len(parts) == 1 {
		seen[parts[0].Name()] = true // a variable that builds on itself surprises nobody
	}
	first := func(key string) bool {
		old := seen[key]
		seen[key] = true
		return !old && len(notes) < most
	}
	walk(tree, budget, func(n engine.Node, within engine.Definition) {
		switch {
		case n.Kind() == engine.TextNode:
			if letter, rest, ok := splitName(n); ok && first("$"+letter.Name()+rest) {
				notes = append(notes, in.singleLetter(letter, rest))
			}
		case n.Function() == "wildcard" && within.Defined() && first(n.Text().String()):
			notes = append(notes, in.earlyWildcard(n, within)...)
		case isStep(n) && n.Name() != "" && n.BoundBy() == "" && within.Defined() && n.Name() != within.Name() && first(n.Name()):
			notes = append(notes, in.changedSince(n, within)...)
		}
	})
	return notes
}

// splitName finds an undefined $X that runs on into more of a name.
func splitName(text engine.Node) (letter engine.Node, rest string, ok bool) {
	isName := func(c rune) bool { return c == '_' || c|0x20 >= 'a' && c|0x20 <= 'z' }
	parts := text.Children()
	for i := 1; i < len(parts); i++ {
		letter, next := parts[i-1], parts[i].Text().String()
		if written := letter.Text().String(); letter.Kind() == engine.ReferenceNode && len(written) == 2 && isName(rune(written[1])) && !letter.Definition().Defined() {
			if rest = strings.TrimSuffix(next, strings.TrimLeftFunc(next, isName)); rest != "" {
				return letter, rest, true
			}
		}
	}
	return engine.Node{}, "", false
}

func (in Inspector) singleLetter(letter engine.Node, rest string) Note {
	place, name := in.recorder.place(letter.Text().Place()), letter.Name()+rest
	return notef(place, "$%s %s is $(%s), which is undefined, and then the text %s. Write $(%[1]s) for make's variable, or $$%[1]s for the shell's.",
		name, place.phrase(), letter.Name(), rest)
}

// changedSince tells of a variable that an assignment read too early.
func (in Inspector) changedSince(n engine.Node, within engine.Definition) []Note {
	then, now := n.Definition(), in.view.Lookup(n.Name())
	a, _ := within.Assignment()
	if !then.Defined() && isAutomatic(n.Name()) {
		place := in.recorder.place(a.Place())
		return []Note{notef(place, "%s %s was empty: it has a value only in a recipe, and %s expands at once.", n.Text(), place.phrase(), a.Operator)}
	}
	_, later, ok := lastChange(now)
	if !ok || later.Time < a.Time || then.Value() == now.Value() || n.Name() == "MAKEFILE_LIST" {
		return nil
	}
	place, how := in.recorder.place(a.Place()), "`"+a.Operator.String()+"`"
	if a.Operator == engine.OpAppend {
		how += " on a simple variable"
	}
	if !then.Defined() {
		_, first, _ := lastChange(now.Pieces()[0])
		return []Note{notef(place, "%s read %s before it was set %s: %s expands at once.", place, n.Name(), in.when(first), how)}
	}
	if in.usedAt(n).String() != place.String() && !strings.Contains(a.Result, n.Value()) {
		return nil // some macro used it, in a way that may not matter
	}
	return []Note{notef(place, "%s read %s when it was %s, before it was changed %s: %s expands at once.",
		place, n.Name(), show.Quote(n.Value()), in.when(later), how)}
}

func isAutomatic(name string) bool {
	return len(name) == 1 && strings.Contains("@%*<?^+|", name)
}

// earlyWildcard tells of a $(wildcard) that looked for files which a rule makes later.
func (in Inspector) earlyWildcard(n engine.Node, within engine.Definition) []Note {
	if len(n.Children()) == 0 {
		return nil
	}
	patterns, found := strings.Fields(n.Children()[0].Value()), strings.Fields(n.Value())
	var missed []string
	for _, t := range in.view.Make().Targets() {
		matches := func(pattern string) bool {
			ok, _ := path.Match(path.Clean(pattern), t.Name()) // a malformed pattern matches nothing
			return ok
		}
		if len(patterns) < 20 && len(t.Recipe()) > 0 && slices.ContainsFunc(patterns, matches) && !t.Traits().Phony &&
			!slices.Contains(found, t.Name()) && !slices.Contains(found, "./"+t.Name()) {
			missed = append(missed, t.Name())
		}
	}
	if len(missed) == 0 {
		return nil
	}
	place := in.recorder.placeOf(within)
	return []Note{notef(place, "%s %s ran while the makefile was read, before %s could be made, so it found %s.",
		show.Short(n.Text().String(), 60), place.phrase(), show.Names(missed, 2), show.Quote(n.Value()))}
}

// misspelling says that a name is undefined, if there are others like it.
func (in Inspector) misspelling(name string, at Place) []Note {
	like := near(name, slices.Values(in.names()))
	if len(like) == 0 {
		return nil
	}
	return []Note{notef(at, "%s is undefined%s", name, suggest(like))}
}

// repeatedShell tells of a command that ran each time the variable was used.
func (in Inspector) repeatedShell(name string) []Note {
	var calls []command
	for _, c := range in.run().shells {
		if variableOf(c.frame) == name {
			calls = append(calls, c)
		}
	}
	var notes []Note
	for _, s := range in.recorder.shellCosts(calls) {
		if s.Repeated {
			notes = append(notes, Note{s.Place, s.Advice()})
		}
	}
	return notes
}

// staysExported tells of a variable that recipes receive although no makefile says so.
func (in Inspector) staysExported(v Value) []Note {
	history := in.view.History(v.Name)
	if !v.Exported || v.Origin != engine.FromFile.String() && v.Origin != engine.FromOverride.String() || len(history) == 0 {
		return nil
	}
	if first, _ := history[0].Assignment(); first.Origin != engine.FromEnvironment || in.view.Make().Frame().Parent().Valid() {
		return nil
	}
	return []Note{notef(v.Place, "%s came from the environment, so it stays exported when it is changed: recipes get %s.", v.Name, show.Quote(v.Expanded))}
}
