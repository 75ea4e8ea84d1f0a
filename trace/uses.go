package trace

import (
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
)

// A Use is a value that a variable takes in the recipes of some targets.
type Use struct {
	Value   string   `json:"value"`
	Targets []string `json:"targets"`
	// From has the target- or pattern-specific assignment that accounts for the
	// value in the first target, if one does.
	From       *Specific `json:"from,omitempty"`
	Incomplete bool      `json:"incomplete,omitempty"`
	// Paths has the targets as the outermost make would name them.
	Paths []string `json:"-"`
}

// A Specific is an assignment that holds for a target, or a pattern.
type Specific struct {
	Name      string `json:"name"`
	For       string `json:"for"`
	Statement string `json:"statement"`
	Place
	// Inherited is set if it reached the target from one that needed it.
	Inherited bool `json:"inherited,omitempty"`
}

// uses returns, by name, the values that the wanted variables take in the
// recipes of the goals and of all that they need.
func (in Inspector) uses(wanted func(name string) bool) map[string][]Use {
	const budget = 16 // values to account for
	type key struct{ name, value string }
	uses, index := map[string][]Use{}, map[key]int{}
	targets := in.view.Make().Needed()
	for i, t := range targets {
		if !t.Frame().Valid() && len(t.Recipe()) == 0 {
			targets[i] = in.view.Target(t.Name()) // the run failed before it looked for a rule
		}
	}
	for t, use := range in.view.Uses(targets, wanted) {
		i, ok := index[key{use.Name, use.Value}]
		if !ok {
			i = len(uses[use.Name])
			index[key{use.Name, use.Value}] = i
			uses[use.Name] = append(uses[use.Name], Use{Value: use.Value, Incomplete: use.Incomplete})
			if i < budget || in.Full {
				uses[use.Name][i].From = in.specific(t, use)
			}
		}
		u := &uses[use.Name][i]
		if n := len(u.Targets); n == 0 || u.Targets[n-1] != t.Name() {
			u.Targets, u.Paths = append(u.Targets, t.Name()), append(u.Paths, in.recorder.pathOf(t))
		}
	}
	return uses
}

// specific finds the assignment that makes a value differ for t: one to the
// variable itself, or to another that it refers to.
func (in Inspector) specific(t engine.Target, use engine.Use) *Specific {
	found := in.specificOf(t, use.Definition)
	if found == nil && use.Definition.Flavor() == engine.Recursive && strings.Contains(use.Definition.Value(), "$") {
		walk(in.view.WithoutShell().For(t).Sketch().TraceVariable(use.Name).Tree, 300, func(n engine.Node, within engine.Definition) {
			if found == nil && isStep(n) && !within.Defined() {
				found = in.specificOf(t, n.Definition())
			}
		})
	}
	return found
}

func (in Inspector) specificOf(t engine.Target, d engine.Definition) *Specific {
	d, a, ok := lastChange(d)
	if !ok || a.For == "" {
		return nil
	}
	s := &Specific{Name: d.Name(), For: a.For, Statement: statement(d, a), Place: in.recorder.place(a.Place()), Inherited: !Match(a.For, t.Name())}
	if s.Inherited && !slices.ContainsFunc(t.NeededBy(), func(parent engine.Target) bool { return Match(a.For, parent.Name()) }) {
		s.Inherited = false // a directory search has renamed the target
	}
	return s
}
