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
	// Exported is set if the targets get it only from their environment, as $$NAME.
	Exported bool `json:"exported,omitempty"`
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
// recipes of the goals and of all that they need, and notes on those that a
// recipe's shell looks for in vain.
func (in Inspector) uses(wanted func(name string) bool) (map[string][]Use, map[string][]Note) {
	targets := in.view.Make().Needed()
	for i, t := range targets {
		if !t.Frame().Valid() && len(t.Recipe()) == 0 {
			targets[i] = in.view.Target(t.Name()) // the run failed before it looked for a rule
		}
	}
	c := useCollector{Inspector: in, byName: map[string][]Use{}, index: map[useKey]int{}}
	asked, unseen := in.shellUses(targets, wanted)
	for t, use := range in.view.Uses(targets, wanted) {
		if c.add(t, use); len(asked) > 0 {
			asked[t] = slices.DeleteFunc(asked[t], func(u engine.Use) bool { return u.Name == use.Name && u.Value == use.Value })
		}
	}
	for _, t := range targets {
		for _, use := range asked[t] {
			u, isNew := c.add(t, use)
			u.Exported = u.Exported || isNew
		}
	}
	return c.byName, unseen
}

type useKey struct{ name, value string }

type useCollector struct {
	Inspector
	byName map[string][]Use
	index  map[useKey]int
}

// add returns the Use that t has joined, and whether that is new.
func (c *useCollector) add(t engine.Target, use engine.Use) (*Use, bool) {
	const budget = 16 // values to account for
	i, old := c.index[useKey{use.Name, use.Value}]
	if !old {
		i = len(c.byName[use.Name])
		c.index[useKey{use.Name, use.Value}] = i
		c.byName[use.Name] = append(c.byName[use.Name], Use{Value: use.Value, Incomplete: use.Incomplete})
		if i < budget || c.Full {
			c.byName[use.Name][i].From = c.specific(t, use)
		}
	}
	u := &c.byName[use.Name][i]
	if n := len(u.Targets); n == 0 || u.Targets[n-1] != t.Name() {
		u.Targets, u.Paths = append(u.Targets, t.Name()), append(u.Paths, c.recorder.pathOf(t))
	}
	return u, !old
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
