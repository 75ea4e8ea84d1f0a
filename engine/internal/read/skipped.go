package read

import (
	"github.com/makedb/makedb/engine/internal/eval"
	"github.com/makedb/makedb/engine/internal/source"
	"github.com/makedb/makedb/engine/internal/syntax"
)

// skip tells of a line in a branch that is not taken. name is the variable it
// would have assigned, if any.
func (r *reader) skip(line source.Text, name string) {
	if r.Wants(eval.Skipped) {
		frame := r.NewFrame(eval.StatementFrame, nil, "", line)
		r.Emit(eval.Event{Kind: eval.Skipped, Frame: frame, Detail: &eval.Detail{Name: name}, Test: r.cause})
	}
}

// noteSkipped adds a line to the record of the test because of which it was skipped.
func (r *reader) noteSkipped(line source.Text) {
	if r.cause.Skip(line, r.Session.Clock); r.rule.state != noRule {
		r.cause.RecipePrefix = r.RecipePrefix
	}
}

// Skipped works out again the Skipped events that a test has caused.
func Skipped(test *eval.Test) []eval.Event {
	var events []eval.Event
	text, when := test.Skipped()
	watch := eval.Watch{Kinds: eval.Skipped, Observe: func(e eval.Event) eval.Action {
		e.Time, e.Test = when, test
		events = append(events, e)
		return eval.Proceed
	}}
	x := eval.NewInspector(eval.Inspection{Frame: test.Frame.Parent, Time: when, Watch: watch})
	x.Scope = test.Frame.Scope
	r := reader{Evaluator: x, lines: syntax.NewLines(text), conditionals: []conditional{{state: done}}, skipping: true}
	if test.RecipePrefix != 0 {
		defer func(now byte) { x.RecipePrefix = now }(x.RecipePrefix)
		x.RecipePrefix, r.rule.state = test.RecipePrefix, discarding
	}
	_ = x.Try(r.readLines) // the run has met any error itself
	return events
}
