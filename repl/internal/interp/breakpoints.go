package interp

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/engine/debug"
	"github.com/makedb/makedb/trace/render"
	"github.com/mattn/go-runewidth"
)

const conditions = "A name may have a % in it. With if TEXT it stops only when TEXT expands to more than blanks."

func stopCommands() []Command {
	return []Command{{
		Name: "break", Aliases: []string{"b"}, Operands: "[FILE:LINE | LINE | TARGET] [if TEXT]", Complete: either(targetNames, makefileNames),
		Run:     func(in *Interpreter, argument string) error { return in.addBreak(argument, false) },
		Summary: "Stop at a line, or before a target's prerequisites are made.",
		Help: "It applies in every sub-make, and to files that have not been read yet. A line in a define is hit when it is expanded, and when " +
			"$(eval) reads it. " + conditions + "\nbreak config.mk:12\nbreak %.o if $(filter -O0,$(CFLAGS))",
	}, {
		Name: "tbreak", Aliases: []string{"tb"}, Operands: "[FILE:LINE | LINE | TARGET] [if TEXT]", Complete: either(targetNames, makefileNames),
		Run:     func(in *Interpreter, argument string) error { return in.addBreak(argument, true) },
		Summary: "Like break, but only once.",
	}, {
		Name: "watch", Operands: "VAR [if TEXT]", Run: watch(debug.Watch), Complete: variableNames,
		Summary: "Stop after every assignment to a variable, ignored ones too.", Help: conditions + "\nwatch %FLAGS if $(filter -g,$(CFLAGS))",
	}, {
		Name: "rwatch", Operands: "VAR [if TEXT]", Run: watch(debug.ReadWatch), Complete: variableNames,
		Summary: "Stop before every expansion of a variable.", Help: conditions + "\nrwatch CFLAGS if $(filter main.o,$@)",
	}, {
		Name: "catch", Operands: "error|shell|eval|include|undefined|submake|command [WHICH] [if TEXT]", Run: (*Interpreter).catch,
		Complete: firstOf(slices.Sorted(maps.Keys(catchKinds()))...),
		Summary:  "Stop at every event of a kind.",
		Help: "WHICH is a regular expression for command, shell and eval; a name or a % pattern for include and undefined; and a directory for submake. " +
			"An error that ends a make always stops it. catch error also stops at those that -k passes over, and at each make that an error goes up through." +
			"\ncatch command ^rm\ncatch undefined %_DIR",
	}, {
		Name: "ignore", Operands: "N COUNT", Run: (*Interpreter).ignore, Complete: breakpointNumbers,
		Summary: "Pass over the next COUNT hits of breakpoint N.",
	}, {
		Name: "condition", Operands: "N [TEXT]", Run: (*Interpreter).condition, Complete: breakpointNumbers,
		Summary: "Change or remove the condition of breakpoint N.",
	}, {
		Name: "delete", Aliases: []string{"d"}, Operands: "[N...]", Complete: breakpointNumbers,
		Run:     forEach("Deleted", func(in *Interpreter, b *debug.Breakpoint) { in.Session.Remove(b) }),
		Summary: "Remove these breakpoints, or all.",
	}, {
		Name: "enable", Operands: "[N...]", Complete: breakpointNumbers,
		Run:     forEach("Enabled", func(_ *Interpreter, b *debug.Breakpoint) { b.Disabled = false }),
		Summary: "Switch these breakpoints on, or all.",
	}, {
		Name: "disable", Operands: "[N...]", Complete: breakpointNumbers,
		Run:     forEach("Disabled", func(_ *Interpreter, b *debug.Breakpoint) { b.Disabled = true }),
		Summary: "Switch these breakpoints off, or all.",
	}, {
		Name: "breakpoints", Run: (*Interpreter).listBreakpoints,
		Summary: "List the breakpoints.",
	}}
}

func catchKinds() map[string]debug.Kind {
	return map[string]debug.Kind{
		"error": debug.CatchError, "shell": debug.CatchShell, "eval": debug.CatchEval, "include": debug.CatchInclude,
		"undefined": debug.CatchUndefined, "submake": debug.CatchSubmake, "command": debug.CatchCommand,
	}
}

func cutCondition(argument string) (subject, condition string, err error) {
	subject, condition, found := strings.Cut(" "+argument+" ", " if ")
	if condition = strings.TrimSpace(condition); found && condition == "" {
		return "", "", errors.New("After if comes makefile text, such as $(filter -g,$(CFLAGS)).")
	}
	return strings.TrimSpace(subject), condition, nil
}

// cutLine takes FILE:LINE or LINE apart.
func cutLine(text string) (file string, line int, ok bool) {
	i := strings.LastIndexByte(text, ':')
	n, err := strconv.ParseUint(text[i+1:], 10, 31)
	return text[:max(i, 0)], int(n), err == nil
}

func (in *Interpreter) addBreak(argument string, temporary bool) error {
	subject, condition, err := cutCondition(argument)
	if err != nil {
		return err
	}
	b := debug.Breakpoint{Kind: debug.Target, Name: subject, Condition: condition, Temporary: temporary}
	file, line, isLine := cutLine(subject)
	if subject == "" || isLine && file == "" {
		here := in.currentPlace()
		if here.Source != engine.InFile {
			return errors.New("There is no current file here. Say which: break FILE:LINE, or break TARGET.")
		}
		if file = here.Path; !isLine {
			line, isLine = here.Line, true
		}
	}
	if isLine {
		b.Kind, b.Name, b.Line = debug.Line, file, line
		return in.add(b)
	}
	if strings.Contains(subject, ":") && !in.Frame().Make().Lookup(subject).Valid() {
		return fmt.Errorf("%s is neither FILE:LINE nor a target.", subject)
	}
	for _, b.Name = range in.targetsIn(subject) {
		err = errors.Join(err, in.add(b))
	}
	return err
}

// targetsIn splits at blanks as make does, unless all the text is a target's name.
func (in *Interpreter) targetsIn(text string) []string {
	if in.Frame().Make().Lookup(text).Valid() {
		return []string{text}
	}
	names := strings.Fields(strings.ReplaceAll(text, `\ `, "\x00"))
	for i, name := range names {
		names[i] = strings.ReplaceAll(name, "\x00", " ")
	}
	return names
}

func watch(kind debug.Kind) func(*Interpreter, string) error {
	return func(in *Interpreter, argument string) error {
		name, condition, err := cutCondition(argument)
		if err != nil {
			return err
		}
		for _, name := range strings.Fields(name) {
			err = errors.Join(err, in.add(debug.Breakpoint{Kind: kind, Name: variableName(name), Condition: condition}))
		}
		if name == "" {
			return errors.New("Say which variable.")
		}
		return err
	}
}

func (in *Interpreter) catch(argument string) error {
	subject, condition, err := cutCondition(argument)
	if err != nil {
		return err
	}
	word, which := cutWord(subject)
	kind, ok := catchKinds()[word]
	if !ok || kind == debug.CatchError && which != "" {
		return errors.New("Usage: catch " + in.named("catch").Operands)
	}
	return in.add(debug.Breakpoint{Kind: kind, Name: which, Condition: condition})
}

func (in *Interpreter) add(request debug.Breakpoint) error {
	b, err := in.Session.Add(request)
	if err != nil {
		return err
	}
	in.Say("Breakpoint %d: %s", b.ID, in.describe(b))
	switch {
	case b.Kind == debug.Line && b.Path == "" && !b.Located():
		in.hint("There is no such file here. It will apply to any makefile whose path ends in %s.", b.Name)
	case b.Line > request.Line:
		in.hint("Nothing happens on line %d, so it is on the next line that matters.", request.Line)
	case b.Kind == debug.Target && in.View().Lookup(b.Name).Defined() && !in.Frame().Make().Lookup(b.Name).Valid():
		in.hint("%s is a variable; watch %[1]s stops where it is assigned.", b.Name)
	case b.Condition != "" && !strings.Contains(b.Condition, "$"):
		in.hint("That condition is always true: it is makefile text, such as $(filter -g,$(CFLAGS)).")
	case b.Kind == debug.Target && in.isUnheardOf(b.Name):
		in.hint("No rule so far names %s. It will apply if an implicit rule or a sub-make comes to it.", b.Name)
	}
	return nil
}

// isUnheardOf reports whether the makefiles have been read and know no such target.
func (in *Interpreter) isUnheardOf(name string) bool {
	m := in.Frame().Make()
	return m.ReadAt() != 0 && !strings.ContainsAny(name, "%/") && !m.Lookup(name).Valid() && !in.Session.Top().Lookup(name).Valid()
}

func (in *Interpreter) describe(b *debug.Breakpoint) string {
	text := [...]string{
		debug.Target: "target", debug.Watch: "assignments to", debug.ReadWatch: "expansions of",
		debug.CatchError: "errors", debug.CatchShell: "$(shell) commands", debug.CatchEval: "$(eval) calls", debug.CatchInclude: "included makefiles",
		debug.CatchUndefined: "undefined variables", debug.CatchSubmake: "sub-makes", debug.CatchCommand: "commands",
	}[b.Kind]
	switch {
	case b.Kind == debug.Line && filepath.IsAbs(b.Path):
		text = in.relative(b.Path) + ":" + strconv.Itoa(b.Line)
	case b.Kind == debug.Line:
		text = b.Name + ":" + strconv.Itoa(b.Line)
	case b.Kind <= debug.ReadWatch:
		text += " " + b.Name
	case b.Name != "":
		text += " matching " + b.Name
	}
	if b.Condition != "" {
		text += " if " + b.Condition
	}
	if b.Temporary {
		text += ", once"
	}
	return text
}

func (in *Interpreter) breakpoint(word string) (*debug.Breakpoint, error) {
	for _, b := range in.Session.Breakpoints() {
		if strconv.Itoa(b.ID) == word {
			return b, nil
		}
	}
	return nil, fmt.Errorf("There is no breakpoint %s. breakpoints lists them.", clip(word, 40))
}

func (in *Interpreter) ignore(argument string) error {
	word, rest := cutWord(argument)
	b, err := in.breakpoint(word)
	if err != nil {
		return err
	}
	times, err := number(rest, -1, 0)
	if err != nil || times < 0 {
		return errors.New("Usage: ignore N COUNT")
	}
	b.Ignore = times
	in.Say("Breakpoint %d will pass over its next %s.", b.ID, count(times, "hit"))
	return nil
}

func (in *Interpreter) condition(argument string) error {
	word, text := cutWord(argument)
	b, err := in.breakpoint(word)
	if err == nil {
		b.Condition = strings.TrimPrefix(text, "if ")
		in.Say("Breakpoint %d: %s", b.ID, in.describe(b))
	}
	return err
}

// forEach returns a command that acts on the breakpoints named, or else on all.
func forEach(done string, act func(*Interpreter, *debug.Breakpoint)) func(*Interpreter, string) error {
	return func(in *Interpreter, argument string) error {
		var chosen []*debug.Breakpoint
		for word := range strings.FieldsSeq(argument) {
			b, err := in.breakpoint(word)
			if err != nil {
				return err
			}
			chosen = append(chosen, b)
		}
		if argument == "" {
			chosen = in.Session.Breakpoints()
		}
		for _, b := range chosen {
			act(in, b)
		}
		in.Say("%s %s.", done, count(len(chosen), "breakpoint"))
		return nil
	}
}

func (in *Interpreter) listBreakpoints(string) error {
	list := in.Session.Breakpoints()
	if len(list) == 0 {
		in.Say("No breakpoints. break, watch, rwatch and catch set them.")
	}
	widest := 0
	for _, b := range list {
		widest = max(widest, runewidth.StringWidth(render.Safe(in.describe(b))))
	}
	for _, b := range list {
		state := "hit " + count(b.Hits, "time")
		if b.Ignore > 0 {
			state += ", ignoring the next " + strconv.Itoa(b.Ignore)
		}
		if b.Disabled {
			state += ", disabled"
		}
		in.Println(fmt.Sprintf("%-3d %s   %s", b.ID, runewidth.FillRight(render.Safe(in.describe(b)), min(widest, in.width()/2)), in.settings.theme.Faint(state)))
	}
	return nil
}
