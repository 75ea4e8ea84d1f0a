package trace

import (
	"strings"

	"github.com/makedb/makedb/engine"
)

// A NodeKind says what a node stands for.
type NodeKind string

// The kinds of node.
const (
	TextNode       NodeKind = "text"       // the text that was asked about
	VariableNode   NodeKind = "variable"   // a reference
	FunctionNode   NodeKind = "function"   // a call
	AssignmentNode NodeKind = "assignment" // one of several that built a value
	StatementNode  NodeKind = "statement"  // a line that $(eval) read
	SkippedNode    NodeKind = "skipped"    // an argument that was never expanded
)

// A Node is one step of an expansion. Plain text has no node of its own.
type Node struct {
	Text   string   `json:"text"`
	Value  string   `json:"value"`
	Kind   NodeKind `json:"kind"`
	Name   string   `json:"name,omitempty"` // of the variable that it reads or calls
	Flavor string   `json:"flavor,omitempty"`
	Origin string   `json:"origin,omitempty"`
	Place           // where that variable was last changed, or else where the text is
	For    string   `json:"for,omitempty"`      // the target or pattern that the variable is specific to
	Bound  string   `json:"bound_by,omitempty"` // the function that bound it
	// Parent is where a make above set the variable, if it came through the environment.
	Parent *Place `json:"parent,omitempty"`
	// Stored is set if the children are an expansion made back when the value was assigned.
	Stored     bool `json:"stored,omitempty"`
	Incomplete bool `json:"incomplete,omitempty"` // a command within it was not run
	Failed     bool `json:"failed,omitempty"`     // an error cut it short
	Elided     bool `json:"elided,omitempty"`     // the budget left out some of its children
	// Exact is the engine's node, from which the plain text and the arguments can be read.
	Exact engine.Node `json:"-"`

	recorder *Recorder
	isRoot   bool
}

// root returns the node for a whole text, or for its only part.
func (in Inspector) root(text engine.Node) Node {
	if parts := text.Children(); len(parts) == 1 && isStep(parts[0]) {
		text = parts[0]
	}
	n := in.recorder.node(text)
	n.isRoot = true
	return n
}

func isStep(n engine.Node) bool {
	kind := n.Kind()
	return kind == engine.ReferenceNode || kind == engine.SubstitutionNode || kind == engine.CallNode
}

func (r *Recorder) node(exact engine.Node) Node {
	n := Node{
		Text: exact.Text().String(), Value: exact.Value(), Kind: TextNode, Name: exact.Name(), Bound: exact.BoundBy(),
		Incomplete: exact.Incomplete(), Failed: exact.Failed(), Elided: exact.Elided(), Exact: exact, recorder: r,
	}
	d := exact.Definition()
	switch exact.Kind() {
	case engine.ReferenceNode, engine.SubstitutionNode:
		n.Kind = VariableNode
		n.describe(d)
	case engine.CallNode:
		if n.Kind, n.Place = FunctionNode, r.place(exact.Text().Place()); exact.Function() == "call" && n.Name != "" {
			n.describe(d)
		}
	case engine.PieceNode:
		a, _ := d.Assignment()
		n.Kind, n.Text, n.Place, n.Stored = AssignmentNode, statement(d, a), r.place(a.Place()), a.Expanded
	case engine.StatementNode:
		n.Kind, n.Place = StatementNode, r.place(exact.Text().Place())
	default:
		if exact.Skipped() {
			n.Kind = SkippedNode
		}
	}
	return n
}

func (n *Node) describe(d engine.Definition) {
	n.Flavor, n.Origin = d.Flavor().String(), d.Origin().String()
	if _, a, ok := lastChange(d); ok && d.Origin() != engine.FromAutomatic {
		if n.Place, n.For = n.recorder.place(a.Place()), a.For; n.File == "" {
			n.Parent = n.recorder.passedDown(d)
		}
		n.Stored = d.Flavor() == engine.Simple && a.Effect == engine.Set && strings.Contains(a.Text.String(), "$")
	}
}

// Children returns the steps within n, working them out if need be. It returns
// at most limit of them, unless that is negative, and counts the rest.
func (n Node) Children(limit int) (children []Node, more int) {
	if !n.Exact.Valid() {
		return nil, 0
	}
	steps := stepsIn(nil, n.Exact, !n.isRoot)
	if limit >= 0 && len(steps) > limit {
		steps, more = steps[:limit], len(steps)-limit
	}
	for _, step := range steps {
		children = append(children, n.recorder.node(step))
	}
	return children, more
}

// stepsIn appends the nodes below n that are worth a line. If plain is set, so
// are the assignments of plain text to a variable that several have built.
func stepsIn(steps []engine.Node, n engine.Node, plain bool) []engine.Node {
	children := n.Children()
	if n.Kind() == engine.TextNode && n.Definition().Defined() {
		return stepsInValue(steps, n, plain)
	}
	pieces := 0
	for _, child := range children {
		if child.Kind() == engine.PieceNode {
			pieces++
		}
	}
	for _, child := range children {
		switch kind := child.Kind(); {
		case isStep(child), kind == engine.StatementNode:
			steps = append(steps, child)
		case child.Skipped():
			if strings.Contains(child.Text().String(), "$") {
				steps = append(steps, child)
			}
		case kind == engine.PieceNode && (pieces > 1 || n.Kind() == engine.StoredNode):
			if plain && child.Value() != "" || computed(child.Definition()) {
				steps = append(steps, child)
			}
		case kind != engine.LiteralNode && kind != engine.DollarNode:
			steps = stepsIn(steps, child, plain)
		}
	}
	return steps
}

// stepsInValue is stepsIn for the text of a recursive variable. Parts of it may
// have been computed when they were assigned, as by != and :::=.
func stepsInValue(steps []engine.Node, text engine.Node, plain bool) []engine.Node {
	d, parts := text.Definition(), text.Children()
	pieces := d.Pieces()
	if len(pieces) == 1 && !d.Inherits() {
		plain = false
	}
	offset := 0
	for _, piece := range pieces {
		a, _ := piece.Assignment()
		for ; len(parts) > 0 && offset < a.Offset; parts = parts[1:] {
			if offset += len(parts[0].Text().String()); isStep(parts[0]) {
				steps = append(steps, parts[0])
			}
		}
		if computed(piece) || plain && a.Result != "" && !strings.Contains(a.Result, "$") {
			steps = append(steps, text.Piece(piece))
		}
	}
	for _, part := range parts {
		if isStep(part) {
			steps = append(steps, part)
		}
	}
	return steps
}

// computed reports whether an assignment worked its text out on the spot.
func computed(d engine.Definition) bool {
	a, _ := d.Assignment()
	return a.Expanded && (a.Operator == engine.OpShell || strings.Contains(a.Text.String(), "$"))
}

// walk visits the nodes of a tree breadth first, at most budget of them, each
// with the assignment in whose expansion it lies, if any. It leaves out how
// the command of a $(shell) was put together.
func walk(root engine.Node, budget int, visit func(n engine.Node, within engine.Definition)) {
	type item struct {
		n      engine.Node
		within engine.Definition
	}
	const replayCost = 40
	seen := map[engine.Definition]bool{}
	for queue := []item{{n: root}}; len(queue) > 0 && budget > 0; queue, budget = queue[1:], budget-1 {
		n, within := queue[0].n, queue[0].within
		if visit(n, within); n.Kind() == engine.PieceNode {
			if within = n.Definition(); seen[within] || !computed(within) {
				continue
			}
			seen[within], budget = true, budget-replayCost
		}
		if n.Function() == "shell" {
			continue
		}
		for _, child := range n.Children() {
			if len(queue) < budget && child.Kind() != engine.LiteralNode {
				queue = append(queue, item{child, within})
			}
		}
	}
}
