package trace

import (
	"fmt"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/trace/internal/show"
)

// Explain says in one sentence what make did after an event, up to the view's
// time, and by which rule. It returns "" if there is nothing to say.
func (in Inspector) Explain(e engine.Event) string {
	switch e.Kind {
	case engine.Statement:
		return in.explainStatement(e.Frame)
	case engine.Assigned:
		return in.explainAssignment(e.Definition())
	case engine.Reference:
		return explainReference(e)
	case engine.Call:
		return explainCall(e.Frame.Name())
	case engine.ReadDone:
		return "Make finished reading and turned to its goals: no target is made until every makefile has been read."
	case engine.Considering:
		return in.explainTarget(e.Frame.Target())
	case engine.RecipeLine:
		return "Make expanded the recipe of " + e.Frame.Name() + " only now, with the variables as they are now: all of a recipe is expanded before its first line runs."
	case engine.Running:
		return explainCommand(e)
	}
	return ""
}

func (in Inspector) explainStatement(f engine.Frame) string {
	lines := engine.Lines(f.Text().String(), f.Make().Dialect())
	if len(lines) == 0 {
		return ""
	}
	keyword, _, _ := strings.Cut(strings.Join(strings.Fields(lines[0].Text), " "), " ")
	switch line := lines[0]; {
	case line.Kind == engine.TestLine:
		return in.explainBranch(f)
	case line.Kind == engine.DirectiveLine:
		return explainDirective(keyword)
	case line.Kind == engine.RuleLine && line.InRule:
		return "Make noted this rule and ran nothing: targets and prerequisites are expanded as they are read, and the recipe only when it is to run."
	case line.Kind == engine.ExpansionLine:
		return "Make expanded this line at once, and reads what is left of it as a rule: so it goes with any line that is not an assignment or a directive."
	}
	if d, ok := in.assignedBy(f, lines[0]); ok {
		return in.explainAssignment(d)
	}
	return "Make began to expand this line, and assigns only after that: a name is always expanded at once, and so is the text after :=, ::=, :::= or !=."
}

// assignedBy returns what a statement has left in its variable, if it has got so far.
func (in Inspector) assignedBy(f engine.Frame, line engine.Line) (engine.Definition, bool) {
	tokens := line.Tokens(nil)
	computed := strings.Contains(strings.SplitN(line.Text, "=", 2)[0], "$")
	wanted := func(name string) bool {
		return computed || slices.ContainsFunc(tokens, func(t engine.Token) bool { return t.Kind == engine.NameToken && strings.TrimSpace(t.Text) == name })
	}
	for _, e := range f.Make().Assignments(wanted) {
		a, _ := e.Definition().Assignment()
		// An assignment for a target has a frame of its own, beside the line's.
		if a.Time <= in.view.Time() && a.Time >= f.Time() && a.Frame.Parent() == f.Parent() && a.Frame.Text() == f.Text() {
			return e.Definition(), true
		}
	}
	return engine.Definition{}, false
}

func (in Inspector) explainAssignment(d engine.Definition) string {
	a, _ := d.Assignment()
	name, result := show.Short(d.Name(), 40), show.Quote(a.Result)
	if a.For != "" {
		name += " for " + a.For
	}
	switch {
	case a.Effect == engine.Ignored && a.Operator == engine.OpConditional:
		return fmt.Sprintf("Make left %s alone: ?= assigns only to a variable that is undefined, and this one was set %s.", name, in.whereSet(d))
	case a.Effect == engine.Ignored:
		return fmt.Sprintf("Make left %s alone: it was set %s, with origin %s, and only override beats that.", name, in.whereSet(d), d.Origin())
	case a.Effect == engine.Removed:
		return fmt.Sprintf("Make forgot %s: after undefine it is as if it had never been set.", name)
	case a.Effect == engine.Unchanged:
		return explainDirective(a.Operator.String())
	case a.Operator == engine.OpAppend && d.Inherits():
		return fmt.Sprintf("Make kept %s, unexpanded, to add to %s: a target's += follows whatever value the variable has outside when the recipe runs.", result, name)
	case a.Operator == engine.OpAppend && d.Flavor() == engine.Simple:
		return fmt.Sprintf("Make expanded the text and added %s to %s: += expands at once when the variable is simple.", result, name)
	case a.Operator == engine.OpAppend && a.Effect == engine.Appended:
		return fmt.Sprintf("Make added %s to %s unexpanded: += defers its text when the variable is recursive.", result, name)
	case a.Operator == engine.OpAppend:
		return fmt.Sprintf("Make stored %s in %s unexpanded: += on an undefined variable acts as = does.", result, name)
	case a.Operator == engine.OpConditional:
		return fmt.Sprintf("Make stored %s in %s unexpanded: ?= on an undefined variable acts as = does.", result, name)
	case a.Operator != engine.OpRecursive && !a.Expanded:
		return fmt.Sprintf("Make kept this assignment to %s for later: for a pattern, %s is carried out when a target matches.", name, a.Operator)
	case a.Operator == engine.OpShell:
		return fmt.Sprintf("Make ran the command and stored %s in %s: != runs once, as it is read, and makes a recursive variable.", result, name)
	case a.Operator == engine.OpEscaped:
		return fmt.Sprintf("Make expanded the text and stored %s in %s: :::= expands at once, doubles each $, and makes a recursive variable.", result, name)
	case a.Expanded:
		return fmt.Sprintf("Make expanded the text and stored %s in %s: %s expands once, as it is read, and makes a simple variable.", result, name, a.Operator)
	case a.Define:
		return fmt.Sprintf("Make stored the lines up to endef in %s unexpanded: define acts as = does, unless another operator follows the name.", name)
	}
	return fmt.Sprintf("Make stored %s in %s unexpanded: = makes a recursive variable, whose text is expanded each time it is used.", result, name)
}

func (in Inspector) explainBranch(f engine.Frame) string {
	const rule = ": a conditional is decided as it is read, by the values of that moment."
	for branch := range f.Make().Branches() {
		if branch.Frame == f && branch.Time <= in.view.Time() {
			outcome := map[bool]string{true: "reads", false: "passes over"}[branch.Test().Taken]
			return "Make " + in.finding(branch) + ", so it " + outcome + " the lines under this " + branch.Test().Keyword + rule
		}
	}
	return "Make began to expand this test" + rule
}

func explainDirective(keyword string) string {
	switch keyword {
	case "include":
		return "Make put this file aside to read the included one: its lines count as if they stood here."
	case "-include", "sinclude":
		return "Make read the included files that exist, as if their lines stood here: " + keyword + " does not mind one that is missing."
	case "export":
		return "Make marked these variables for export: each command gets the value that they have when it runs."
	case "unexport":
		return "Make marked these variables as not to be exported: commands will not have them in their environment."
	case "vpath":
		return "Make changed where it looks for files: vpath applies to a prerequisite that is not in the current directory."
	}
	return ""
}

func explainReference(e engine.Event) string {
	switch d, name := e.Definition(), show.Short(e.Name(), 40); {
	case !d.Defined():
		return "Make put nothing in place of " + name + ": an undefined variable is empty, and no error."
	case d.Origin() == engine.FromAutomatic:
		return "Make put in the value of " + name + ": make sets this variable itself, for one recipe or one call."
	case d.Flavor() == engine.Simple:
		return "Make put in the value of " + name + " as it is: a simple variable was expanded when it was set, and never is again."
	default:
		return "Make put in the text of " + name + " and expands that in turn: a recursive variable is expanded afresh at each use."
	}
}

func explainCall(function string) string {
	rule := "a function gets its arguments expanded, from left to right"
	switch function {
	case "if", "and", "or", "intcmp":
		rule = "it expands only the arguments that it needs"
	case "foreach", "let":
		rule = "it expands the names and the list first, and its body only with the names bound"
	case "eval":
		rule = "its argument is expanded once as any function's is, and then again as it is read as makefile text"
	}
	return "Make started on " + function + ": " + rule + "."
}

func (in Inspector) explainTarget(t engine.Target) string {
	name, decision := show.Short(t.Name(), 60), t.Decision()
	if decision.Verdict == engine.Undecided || decision.Time > in.view.Time() {
		return "Make turned to the prerequisites of " + name + ": they are brought up to date before it is judged."
	}
	rule := map[engine.Verdict]string{
		engine.UpToDate: "it exists, and no prerequisite is newer", engine.AssumedOld: "-o says that it is old",
		engine.NoRule: "it is missing, and no rule makes it", engine.PrerequisiteFailed: "a prerequisite could not be made",
		engine.IsMissing: "no file has that name", engine.PeerMissing: "another file that its recipe makes is missing",
		engine.IsPhony: "a phony target is always out of date", engine.PrerequisiteNewer: "a prerequisite is newer",
		engine.PrerequisiteMissing: "a prerequisite that is no file counts as newer", engine.Forced: "-B remakes everything",
		engine.Unconditional: "a double-colon rule with no prerequisites always runs",
	}[decision.Verdict]
	if decision.Verdict < engine.IsMissing {
		return "Make decided not to remake " + name + ": " + rule + "."
	}
	return "Make decided to remake " + name + ": " + rule + "."
}

func explainCommand(e engine.Event) string {
	switch c := e.Command(); {
	case !c.Runs:
		return "Make only printed " + show.Quote(c.Text) + ": a dry run runs no command but one with + or $(MAKE)."
	case e.Frame.Target().Valid() && e.Frame.Target().Traits().OneShell:
		return "Make gave the whole recipe to one shell: .ONESHELL says so."
	default:
		return "Make ran " + show.Quote(c.Text) + ": each line of a recipe gets a shell of its own."
	}
}
