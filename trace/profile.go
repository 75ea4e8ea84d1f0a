package trace

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/trace/internal/show"
)

// A Profile says where the time went, in all makes together, most first.
type Profile struct {
	Makes int `json:"makes"`
	// Timed is set if variables and makefiles were timed; see [Options].
	Timed     bool        `json:"timed"`
	Variables []Cost      `json:"variables"`
	Makefiles []Cost      `json:"makefiles"`
	Shells    []ShellCost `json:"shells"`
	Recipes   []Cost      `json:"recipes"` // the commands that really ran, but for sub-makes
}

// A Cost is the time spent on one variable, makefile, command or target.
type Cost struct {
	Name string `json:"name"`
	Place
	Count int           `json:"count"`
	Total time.Duration `json:"total_ns"`
	// Self leaves out the other variables that it expanded, or the makefiles that it included.
	Self time.Duration `json:"self_ns"`
}

// A ShellCost is the cost of one $(shell) or != in a makefile. Its name is the
// first command that it ran.
type ShellCost struct {
	Cost
	Distinct int      `json:"distinct"`           // how many different commands it ran
	Variable string   `json:"variable,omitempty"` // the recursive variable that it is in
	Targets  []string `json:"targets,omitempty"`  // those whose recipes it ran for
	// Repeated is set if one make ran the same command each time the variable was used.
	Repeated bool `json:"repeated,omitempty"`
}

// Advice says what a repeated command cost, and how to have it run once.
func (s ShellCost) Advice() string {
	whom := ""
	if len(s.Targets) > 0 {
		whom = ", for " + show.Names(s.Targets, 4)
	}
	return fmt.Sprintf("%s %s ran %d times%s, taking %s: once for each use of %s. With := in place of = it would run once.",
		show.Quote(s.Name), s.phrase(), s.Count, whom, show.Duration(s.Total), s.Variable)
}

// Profile returns what has been measured so far.
func (r *Recorder) Profile() Profile {
	p := Profile{Makes: len(r.Makes()), Timed: r.profiler != nil}
	var shells []command
	recipes := map[string]*Cost{}
	for _, run := range r.runs {
		shells = append(shells, run.shells...)
		for _, c := range run.recipes {
			name := r.pathOf(c.frame.Target())
			if recipes[name] == nil {
				recipes[name] = &Cost{Name: name, Place: r.place(c.frame.Text().Place())}
			}
			recipes[name].add(c.elapsed, c.elapsed)
		}
	}
	p.Shells, p.Recipes = r.shellCosts(shells), ranked(recipes)
	if p.Timed {
		for name, cost := range r.profiler.variables {
			cost.Place = r.placeOf(r.profiler.definitions[name])
		}
		p.Variables, p.Makefiles = ranked(r.profiler.variables), ranked(r.profiler.makefiles)
	}
	return p
}

func (c *Cost) add(total, self time.Duration) {
	c.Count, c.Total, c.Self = c.Count+1, c.Total+total, c.Self+self
}

func ranked(costs map[string]*Cost) []Cost {
	var list []Cost
	for _, name := range slices.Sorted(maps.Keys(costs)) {
		list = append(list, *costs[name])
	}
	slices.SortStableFunc(list, func(a, b Cost) int { return cmp.Compare(b.Self, a.Self) })
	return list
}

// variableOf returns the recursive variable in whose text a call is written, or "".
func variableOf(call engine.Frame) string {
	for f := call; f.Kind() == engine.CallFrame || f.Kind() == engine.ReferenceFrame; f = f.Parent() {
		if d := f.Definition(); d.Defined() {
			if f.Kind() == engine.CallFrame {
				return "" // a macro, which := would break
			}
			return d.Name()
		}
	}
	return ""
}

func (r *Recorder) shellCosts(calls []command) []ShellCost {
	type site struct {
		ShellCost
		commands, targets map[string]bool
		makes             map[engine.Make]bool
	}
	var sites []*site
	byPlace := map[string]*site{}
	for _, c := range calls {
		place := r.place(c.frame.Text().Place())
		key := fmt.Sprint(place, ":", place.Exact.Column)
		s := byPlace[key]
		if s == nil {
			s = &site{ShellCost{Cost: Cost{Name: c.text, Place: place}, Variable: variableOf(c.frame)}, map[string]bool{}, map[string]bool{}, map[engine.Make]bool{}}
			byPlace[key], sites = s, append(sites, s)
		}
		s.add(c.elapsed, c.elapsed)
		s.commands[c.text], s.makes[c.frame.Make()] = true, true
		if t := c.frame.Target(); t.Valid() && !s.targets[r.pathOf(t)] {
			s.targets[r.pathOf(t)], s.Targets = true, append(s.Targets, r.pathOf(t))
		}
	}
	list := make([]ShellCost, len(sites))
	for i, s := range sites {
		s.Distinct = len(s.commands)
		s.Repeated = s.Variable != "" && s.Distinct == 1 && s.Count > len(s.makes)
		list[i] = s.ShellCost
	}
	slices.SortStableFunc(list, func(a, b ShellCost) int { return cmp.Compare(b.Total, a.Total) })
	return list
}
