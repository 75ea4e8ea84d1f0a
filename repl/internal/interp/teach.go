package interp

import (
	"strings"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/engine/debug"
	"github.com/makedb/makedb/trace/render"
)

// showRewrites shows what the next stepi will do to the line, and reports
// whether the stop is one of stepi's.
func (in *Interpreter) showRewrites(stop debug.Stop) bool {
	const margin = "  │ "
	if stop.Reason != debug.Stepped || stop.Event.Kind&(engine.Reference|engine.Call) == 0 || in.typedWithin(stop.Frame) {
		return false
	}
	var text strings.Builder
	style := in.Style()
	style.Width, style.More = style.Width-4, ""
	_ = render.Text(&text, in.inspect(in.Session.View(stop.Frame)).StepsAt(stop.Event), style) // a Builder does not fail
	for line := range strings.Lines(text.String()) {
		in.Println(in.settings.theme.Faint(margin) + strings.TrimSuffix(line, "\n"))
	}
	return text.Len() > 0
}

// typedWithin reports whether the user has changed the run since it came to the
// line that f is in. That line can then not be worked out again from its start.
func (in *Interpreter) typedWithin(f engine.Frame) bool {
	for f.Kind() == engine.ReferenceFrame || f.Kind() == engine.CallFrame {
		f = f.Parent()
	}
	for at := in.typedIn; at.Valid(); at = at.Parent() {
		if at == f {
			return true
		}
	}
	return false
}

// moveOnce moves, and after a step says what make did if that is wanted.
func (in *Interpreter) moveOnce(m debug.Motion, frame engine.Frame) (debug.Stop, error) {
	from := in.Session.Current()
	to, err := in.Session.Move(m, frame)
	stepping := m == debug.Step || m == debug.Next || m == debug.StepExpansion
	// An assignment is explained at its own stop.
	if err == nil && stepping && from.Event.Kind != engine.Assigned && to.Event.Kind != engine.Failure && (to.Event.Kind != engine.Assigned || to.Frame != from.Frame) {
		in.explainEvent(from.Event)
	}
	return to, err
}

func (in *Interpreter) explainEvent(e engine.Event) {
	if !in.settings.explain || !e.Frame.Valid() {
		return
	}
	if sentence := in.inspect(in.Session.View(e.Frame)).Explain(e); sentence != "" {
		in.Say("%s", sentence)
	}
}

// flavorAt works out whether a variable will be simple when make comes to a line
// that it has not read yet: from the lines that it has yet to read before that
// one, and failing those from the variable as it is now.
func (in *Interpreter) flavorAt(l engine.Line, path, target, name string) engine.Flavor {
	flavor := in.View().Lookup(name).Flavor()
	if target != "" {
		flavor = engine.NoFlavor // a target's += never builds on the global variable
	}
	read := 0 // the last line of the file that has done something to the variable
	for _, d := range in.View().History(name) {
		a, _ := d.Assignment()
		if p := a.Place(); p.Path == path {
			read = p.Line
		}
		if target != "" && a.For == target {
			flavor = d.Flavor()
		}
	}
	if origin := in.View().Lookup(name).Origin(); path == "" || origin > engine.FromFile && target == "" {
		return flavor
	}
	for _, earlier := range in.sources.lines[:min(indexOf(in.sources.lines, l.First), len(in.sources.lines))] {
		if earlier.First > read && strings.Contains(earlier.Text, name) {
			flavor = flavorAfter(earlier, target, name, flavor)
		}
	}
	return flavor
}

// flavorAfter returns what a line, by its looks, makes of a variable's flavor.
func flavorAfter(l engine.Line, target, name string, before engine.Flavor) engine.Flavor {
	words := map[engine.TokenKind]string{}
	for _, token := range l.Tokens(nil) {
		if words[token.Kind] = strings.TrimSpace(token.Text); token.Kind == engine.OperatorToken && words[engine.NameToken] != "" {
			break
		}
	}
	switch operator := words[engine.OperatorToken]; {
	case words[engine.NameToken] != name || words[engine.TargetToken] != target:
		return before
	case strings.HasSuffix(words[engine.KeywordToken], "undefine"):
		return engine.NoFlavor
	case operator == ":=" || operator == "::=":
		return engine.Simple
	case (operator == "+=" || operator == "?=") && before != engine.NoFlavor:
		return before
	}
	return engine.Recursive
}
