package trace

import "github.com/makedb/makedb/engine"

// A Graph is what some goals need, sub-makes included.
type Graph struct {
	Vertices []Vertex `json:"nodes"`
	Edges    []Edge   `json:"edges"`
}

// A Vertex is a file or a target of one make.
type Vertex struct {
	Name         string `json:"name"`
	Make         Make   `json:"make"`
	Goal         bool   `json:"goal,omitempty"`
	Phony        bool   `json:"phony,omitempty"`
	Source       bool   `json:"source,omitempty"` // nothing makes it
	Intermediate bool   `json:"intermediate,omitempty"`
	OutOfDate    bool   `json:"out_of_date,omitempty"`
	Failed       bool   `json:"failed,omitempty"`
}

// An Edge leads from a target to what it needs. Both are indexes of Vertices.
type Edge struct {
	From      int  `json:"from"`
	To        int  `json:"to"`
	OrderOnly bool `json:"order_only,omitempty"`
	Newer     bool `json:"newer,omitempty"`    // it is why the target is out of date
	SubMake   bool `json:"sub_make,omitempty"` // to the goal of a make that the recipe starts
}

// Graph returns the graph of the targets named, or else of the goals.
func (in Inspector) Graph(targets ...string) Graph {
	g := grapher{Inspector: in, index: map[vertexKey]int{}, edges: map[[2]int]bool{}, started: map[engine.Target][]engine.Make{}}
	for _, m := range in.recorder.Makes() {
		if caller := m.Frame().Parent(); caller.Valid() && caller.Kind() == engine.RecipeFrame && m.Frame().Time() <= in.view.Time() {
			g.started[caller.Target()] = append(g.started[caller.Target()], m)
		}
	}
	goals := in.view.Make().Goals()
	if len(targets) > 0 {
		goals = nil
	}
	for _, name := range targets {
		goals = append(goals, in.target(name))
	}
	for _, goal := range goals {
		i := g.add(goal)
		g.Vertices[i].Goal = true
	}
	return g.graph()
}

type vertexKey struct {
	m    engine.Make
	name string
}

type grapher struct {
	Inspector
	Vertices []Vertex
	Edges    []Edge
	index    map[vertexKey]int
	edges    map[[2]int]bool
	started  map[engine.Target][]engine.Make
}

func (g *grapher) graph() Graph { return Graph{g.Vertices, g.Edges} }

func (g *grapher) add(t engine.Target) int {
	key := vertexKey{t.Make(), t.Name()}
	if i, ok := g.index[key]; ok {
		return i
	}
	if !t.Frame().Valid() && len(t.Recipe()) == 0 {
		t = t.Make().Frame().View(g.view.Time()).Target(t.Name())
	}
	i, traits := len(g.Vertices), t.Traits()
	g.index[key], g.Vertices = i, append(g.Vertices, Vertex{
		Name: t.Name(), Make: g.recorder.describeMake(t.Make()), Phony: traits.Phony, Source: !traits.HasRule && !traits.Phony,
		Intermediate: traits.Intermediate, Failed: traits.Failed || g.verdict(t) == engine.NoRule,
	})
	for ; t.Valid(); t = t.Next() {
		g.Vertices[i].OutOfDate = g.Vertices[i].OutOfDate || g.verdict(t) >= engine.IsMissing
		for _, p := range t.Prerequisites() {
			g.link(Edge{From: i, To: g.add(p.Target), OrderOnly: p.OrderOnly, Newer: p.Newer && g.verdict(t) == engine.PrerequisiteNewer})
		}
		for _, m := range g.started[t] {
			for _, goal := range m.Goals() {
				g.link(Edge{From: i, To: g.add(goal), SubMake: true})
			}
		}
	}
	return i
}

func (g *grapher) link(e Edge) {
	if ends := [2]int{e.From, e.To}; !g.edges[ends] {
		g.edges[ends], g.Edges = true, append(g.Edges, e)
	}
}
