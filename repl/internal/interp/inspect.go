package interp

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/engine/debug"
	"github.com/makedb/makedb/trace"
	"github.com/makedb/makedb/trace/render"
)

const runsShell = "A $(shell) in it is really run, and the answer says so; in the past its output is taken from the run."

func variableCommands() []Command {
	return []Command{{
		Name: "print", Aliases: []string{"p"}, Operands: "VAR [for TARGET]", Run: (*Interpreter).print, Complete: variableNames,
		Summary: "Show a variable's flavor, origin, place, and value before and after expansion.",
		Help:    "With for TARGET it is the value that the target's recipe sees. " + runsShell + "\nprint CFLAGS for main.o",
	}, {
		Name: "expand", Operands: "TEXT [for TARGET]", Run: ask(byName, trace.Inspector.Expand),
		Summary: "Expand text without changing the run.",
		Help:    "Its $(eval) is discarded and its $(file >) writes nothing. " + runsShell + "\nexpand $(SOURCES:.c=.o)",
	}, {
		Name: "trace", Operands: "VAR|TEXT [for TARGET]", Run: ask(byName, trace.Inspector.Trace), Complete: variableNames,
		Summary: "Show an expansion as a tree.",
	}, {
		Name: "steps", Operands: "VAR|TEXT [for TARGET]", Run: ask(byName, trace.Inspector.Steps), Complete: variableNames,
		Summary: "Show an expansion one rewrite at a time.",
		Help:    "^ marks the part that changes next, with the reason beside it. For a variable, the assignments that were expanded as they were read come first.\nsteps $(SOURCES:.c=.o)",
	}, {
		Name: "history", Operands: "VAR [for TARGET]", Complete: variableNames,
		Run:     ask(passive, func(i trace.Inspector, name string) trace.History { return i.History(variableName(name)) }),
		Summary: "Show every assignment to a variable, with its effect.",
	}, {
		Name: "blame", Operands: "VAR|TARGET [for TARGET]", Run: ask(byName, trace.Inspector.Blame), Complete: either(variableNames, targetNames),
		Summary: "Show the line that wrote each word of a value, or of a target's commands.",
	}, {
		Name: "vars", Operands: "[PATTERN] [for TARGET]", Run: ask(passive, trace.Inspector.Vars), Complete: variableNames,
		Summary: "List the variables.", Help: "\nvars %FLAGS",
	}, {
		Name: "locals", Operands: "[for TARGET]", Run: ask(passive, func(i trace.Inspector, _ string) trace.Listing { return i.Locals() }),
		Summary: "List what call, foreach and let have bound, and the automatic variables.",
	}, {
		Name: "display", Operands: "[VAR|TEXT] [for TARGET]", Run: (*Interpreter).display, Complete: variableNames,
		Summary: "Show a value at every stop.",
	}, {
		Name: "undisplay", Operands: "[N|VAR]", Run: (*Interpreter).undisplay,
		Summary: "Stop showing that value, or any.",
	}, {
		Name: "env", Operands: "[for TARGET]", Run: ask(passive, func(i trace.Inspector, _ string) trace.Environment { return i.Env() }),
		Summary: "Show the environment that a recipe or a $(shell) gets here, and why each variable is in it.",
	}}
}

func targetCommands() []Command {
	return []Command{{
		Name: "targets", Operands: "[PATTERN]", Run: ask(passive, trace.Inspector.Targets), Complete: targetNames,
		Summary: "List the targets.",
	}, {
		Name: "rule", Operands: "[TARGET]", Run: aboutTarget(ask(passive, trace.Inspector.Rule)), Complete: targetNames,
		Summary: "Show the rules for a target, by default the current one.",
	}, {
		Name: "recipe", Operands: "[TARGET]", Run: aboutTarget(ask(passive, trace.Inspector.Recipe)), Complete: targetNames,
		Summary: "Show a target's recipe as it is written and as the shell gets it.",
	}, {
		Name: "why", Operands: "[TARGET | WORD in VAR]", Run: aboutTarget(ask(passive, trace.Inspector.Why)), Complete: whyWords,
		Summary: "Say why a target is or is not remade, or why a word is or is not in a variable.", Help: "\nwhy main.o\nwhy -O2 in CFLAGS for main.o",
	}, {
		Name: "graph", Operands: "[TARGET...]", Complete: targetNames,
		Run:     ask(passive, func(i trace.Inspector, names string) trace.Graph { return i.Graph(strings.Fields(names)...) }),
		Summary: "Write the dependency graph as DOT.",
	}}
}

// A manner says whether a question may run $(shell).
type manner bool

const passive, byName manner = false, true

// askedByName returns the view for a value that the user has asked for.
func (in *Interpreter) askedByName() engine.View {
	if in.Session.Current().Past {
		return in.View()
	}
	return in.View().WithShell()
}

func (in *Interpreter) inspect(view engine.View) trace.Inspector {
	i := in.recorder.Inspect(view)
	i.Full = !in.settings.fold || in.settings.json
	return i
}

// inspector takes "for TARGET" off an argument, and returns who can answer the rest.
func (in *Interpreter) inspector(m manner, argument string) (i trace.Inspector, subject string, err error) {
	view := in.View()
	if m == byName {
		view = in.askedByName()
	}
	subject, target := cutTarget(argument)
	if i = in.inspect(view); target != "" {
		i, err = i.For(target)
	}
	return i, subject, err
}

func cutTarget(argument string) (subject, target string) {
	i := strings.LastIndex(" "+argument, " for ")
	if i < 0 {
		return argument, ""
	}
	subject, target = strings.TrimSpace(argument[:i]), strings.TrimSpace(argument[i+len("for "):])
	if strings.ContainsAny(target, " \t$") || strings.Count(subject, "(")+strings.Count(subject, "{") > strings.Count(subject, ")")+strings.Count(subject, "}") {
		return argument, "" // the word is part of the text
	}
	return subject, target
}

// ask returns a command that puts its argument to an inspector.
func ask[A trace.Answer](m manner, question func(trace.Inspector, string) A) func(*Interpreter, string) error {
	return func(in *Interpreter, argument string) error {
		i, subject, err := in.inspector(m, argument)
		if err != nil {
			return err
		}
		return in.Show(question(i, subject))
	}
}

// aboutTarget lets a command's argument default to the current target, or the goal.
func aboutTarget(run func(*Interpreter, string) error) func(*Interpreter, string) error {
	return func(in *Interpreter, argument string) error {
		if argument != "" {
			return run(in, argument)
		}
		if t := in.Frame().Target(); t.Valid() {
			return run(in, t.Name())
		}
		if goals := in.Frame().Make().Goals(); len(goals) > 0 {
			return run(in, goals[0].Name())
		}
		return errors.New("Say which target: there is no current one, and no goal yet.")
	}
}

// variableName forgives $(NAME) and $@ where a name is wanted.
func variableName(text string) string {
	switch n := len(text); {
	case n == 2 && text[0] == '$' && text[1] != '$':
		return text[1:]
	case n > 3 && (text[:2] == "$(" && text[n-1] == ')' || text[:2] == "${" && text[n-1] == '}') && !strings.ContainsAny(text[2:n-1], "$ \t:(){}"):
		return text[2 : n-1]
	}
	return text
}

func (in *Interpreter) print(argument string) error {
	i, subject, err := in.inspector(byName, argument)
	name := variableName(subject)
	switch defined := in.View().Lookup(name).Defined(); {
	case err != nil:
		return err
	case subject == "":
		return errors.New("Usage: print VAR [for TARGET]")
	case defined || len(name) == 1:
		return in.Show(i.Value(name))
	case strings.Contains(name, "$"):
		return in.Show(i.Expand(name))
	case strings.Contains(name, "%"):
		i, _, _ = in.inspector(passive, argument) // the target has been found once
		return in.Show(i.Vars(name))
	}
	for name := range strings.FieldsSeq(name) {
		err = errors.Join(err, in.Show(i.Value(name)))
		if !in.settings.json && in.Session.Current().Reason != debug.Entry && !in.View().Lookup(name).Defined() && slices.Contains(in.unread().variables, name) {
			in.hint("A line that is yet to be read names it. watch %s stops where it is assigned.", name)
		}
	}
	return err
}

// A display is a value to show at every stop.
type display struct {
	id       int
	argument string
}

func (in *Interpreter) display(argument string) error {
	if argument == "" {
		if in.showDisplays(); len(in.displays) == 0 {
			in.Say("No displays. display VAR adds one.")
		}
		return nil
	}
	d := display{1, argument}
	if n := len(in.displays); n > 0 {
		d.id = in.displays[n-1].id + 1
	}
	in.displays = append(in.displays, d)
	in.showDisplay(d)
	return nil
}

func (in *Interpreter) undisplay(argument string) error {
	before := len(in.displays)
	in.displays = slices.DeleteFunc(in.displays, func(d display) bool {
		return argument == "" || argument == d.argument || argument == strconv.Itoa(d.id)
	})
	if len(in.displays) == before && argument != "" {
		return fmt.Errorf("There is no display %s.", clip(argument, 40))
	}
	return nil
}

func (in *Interpreter) showDisplays() {
	for _, d := range in.displays {
		if in.Frame().Valid() {
			in.showDisplay(d)
		}
	}
}

func (in *Interpreter) showDisplay(d display) {
	label := fmt.Sprintf("%d: %s = ", d.id, render.Safe(d.argument))
	in.Println(in.wrapped(label+in.displayed(d.argument), 3))
}

func (in *Interpreter) displayed(argument string) string {
	i, subject, err := in.inspector(passive, argument)
	if err != nil {
		return "(" + render.Safe(err.Error()) + ")"
	}
	v := i.Value(variableName(subject))
	if strings.Contains(v.Name, "$") {
		x := i.Expand(subject)
		v.Expanded, v.Outcome = x.Value, x.Outcome
	} else if !v.Defined() {
		return "(undefined)"
	}
	switch {
	case v.Error != nil:
		return "(error: " + render.Safe(v.Error.Message) + ")"
	case v.Incomplete:
		return in.folded(v.Expanded, 0, false) + "   (but for a $(shell), which display does not run)"
	}
	return in.folded(v.Expanded, 0, false)
}
