package engine

import (
	"slices"

	"github.com/makedb/makedb/engine/internal/eval"
	"github.com/makedb/makedb/engine/internal/syntax"
)

// A NoteKind sorts notes.
type NoteKind = eval.NoteKind

// The kinds of note. Each comment says what the note's text is.
const (
	Printed       = eval.Printed       // what $(info) or a warning would have said
	ShellRan      = eval.ShellRan      // a command that was run for the inspection
	ShellRecalled = eval.ShellRecalled // a command whose output was taken from the run
	ShellWithheld = eval.ShellWithheld // a command that was not run, so that the value is incomplete
	NotWritten    = eval.NotWritten    // the file that $(file >) would have written
)

// A Note is something that an inspection did, or refrained from.
type Note struct {
	Kind NoteKind
	Text string
}

// An Expansion is the outcome of expanding text in a [View].
type Expansion struct {
	Value string
	Tree  Node // a TextNode; valid if it was asked for, even after an error
	Notes []Note
	// Incomplete is set if the value lacks the output of a command that was not run.
	Incomplete bool
	Err        *Error
}

// Expand returns the value of text.
func (v View) Expand(text Text) Expansion { return v.expand(v.frame.Make.Parser.Parse(text.t), false) }

// Trace is Expand with a tree.
func (v View) Trace(text Text) Expansion { return v.expand(v.frame.Make.Parser.Parse(text.t), true) }

// ExpandVariable is Expand for a reference to the name, whatever is in the name.
func (v View) ExpandVariable(name string) Expansion { return v.expand(syntax.ReferenceTo(name), false) }

// TraceVariable is ExpandVariable with a tree.
func (v View) TraceVariable(name string) Expansion { return v.expand(syntax.ReferenceTo(name), true) }

func (v View) expand(e syntax.Expr, tree bool) Expansion { return expand(v.inspector(), &e, tree) }

func expand(x *eval.Evaluator, e *syntax.Expr, tree bool) (result Expansion) {
	var err *eval.Error
	before, withheld := len(x.Notes()), x.Withheld()
	// Only a tree knows of the commands behind a simple variable.
	if tree || x.System.NoExec {
		result.Tree.n, err = x.Trace(e)
		result.Value = result.Tree.Value()
	} else {
		err = x.Try(func() { result.Value = x.Expand(e) })
	}
	for _, note := range x.Notes()[before:] {
		result.Notes = append(result.Notes, Note(note))
	}
	result.Err, result.Incomplete = newError(err), x.Withheld() > withheld
	return result
}

// recipeInspector returns an inspector for t's recipe. If the run had expanded
// the recipe by the view's time, it does again just what the run did.
func (v View) recipeInspector(t Target, watch eval.Watch) *eval.Evaluator {
	if f := frameOf(t.record().Expansion).f; f != nil && f.Time < v.Time() && !v.allNewer {
		return eval.NewInspector(eval.Inspection{Frame: f, Time: f.Time, Replay: true, Sketch: v.sketch, Watch: watch})
	}
	return v.For(t).inspect(eval.Inspection{Watch: watch})
}

// Recipe expands each line of t's recipe, with a tree: as the run did, if it has
// by the view's time, and otherwise as it would then.
func (v View) Recipe(t Target) []Expansion {
	var lines []Expansion
	x := v.recipeInspector(t, eval.Watch{})
	for _, line := range t.lines() {
		lines = append(lines, expand(x, &line.Expr, true))
	}
	return lines
}

// A Use is a value that a variable takes in a recipe.
type Use struct {
	Name, Value string
	Definition  Definition
	Incomplete  bool // it lacks the output of a command that was not run
}

// Uses expands t's recipe as Recipe does, and returns the distinct values that
// the variables accepted by wanted take in it. It builds no tree.
func (v View) Uses(t Target, wanted func(name string) bool) []Use {
	if t.f.Recipe == nil {
		return nil
	}
	var uses []Use
	var x *eval.Evaluator
	entered := 0 // how much had been withheld at the last reference
	observe := func(e eval.Event) Action {
		if e.Kind == Reference {
			entered = x.Withheld()
			return Proceed
		}
		use := Use{Name: e.Detail.Name, Value: e.Detail.Text, Definition: Definition{e.Def, t.m}}
		if !slices.ContainsFunc(uses, func(u Use) bool { return u.Name == use.Name && u.Value == use.Value }) {
			use.Incomplete = x.Withheld() > entered || x.Lacks(e.Def)
			uses = append(uses, use)
		}
		return Proceed
	}
	x = v.recipeInspector(t, eval.Watch{Kinds: Reference | Expanded, Variable: wanted, Observe: observe})
	for _, line := range t.lines() {
		expand(x, &line.Expr, false)
	}
	return uses
}
