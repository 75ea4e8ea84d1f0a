package interp

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine/debug"
)

// A Command is one row of the command table.
type Command struct {
	Name    string
	Aliases []string
	Group   Group
	// Operands is empty if there are none, and starts with [ if none is required.
	Operands string
	// Summary is one line. Help, if any, is a paragraph, and may end in examples,
	// each on a line of its own.
	Summary, Help string
	// Complete, if set, lists the words that may come after those given.
	Complete Completer
	Run      func(in *Interpreter, argument string) error

	Repeats    bool // an empty line stands for it
	Anytime    bool // it works even if make could not start
	Foreground bool // it may use the terminal
}

// A Group is a heading in the list of commands.
type Group string

// The groups, in order.
const (
	Move      Group = "Move"
	Stop      Group = "Stop"
	Variables Group = "Variables"
	Targets   Group = "Targets"
	Place     Group = "Place"
	Other     Group = "Other"
)

func groups() []Group { return []Group{Move, Stop, Variables, Targets, Place, Other} }

func table() []Command {
	return slices.Concat(
		group(Move, moveCommands()), group(Stop, stopCommands()), group(Variables, variableCommands()),
		group(Targets, targetCommands()), group(Place, placeCommands()), group(Other, otherCommands()),
	)
}

func group(g Group, commands []Command) []Command {
	for i := range commands {
		commands[i].Group = g
	}
	return commands
}

func (in *Interpreter) named(word string) *Command {
	if i := slices.IndexFunc(in.commands, func(c Command) bool { return c.Name == word || slices.Contains(c.Aliases, word) }); i >= 0 {
		return &in.commands[i]
	}
	return nil
}

func (in *Interpreter) namesFrom(prefix string) []string {
	var names []string
	for _, c := range in.commands {
		if strings.HasPrefix(c.Name, prefix) {
			names = append(names, c.Name)
		}
	}
	return names
}

// abbreviated returns the command that starts with word, if all others that do
// start with that command's name.
func (in *Interpreter) abbreviated(word string) *Command {
	if names := slices.Sorted(slices.Values(in.namesFrom(word))); len(names) > 0 && strings.HasPrefix(names[len(names)-1], names[0]) {
		return in.named(names[0])
	}
	return nil
}

// fromGDB translates the forms of gdb's that have a command here.
func fromGDB(line string) string {
	word, rest := cutWord(line)
	topic, _ := cutWord(rest)
	if word != "info" && word != "i" || topic == "" || topic != rest {
		return line
	}
	for _, form := range [][2]string{
		{"breakpoints", "breakpoints"}, {"watchpoints", "breakpoints"}, {"locals", "locals"}, {"args", "locals"}, {"variables", "vars"},
		{"targets", "targets"}, {"stack", "where"}, {"frame", "frame"}, {"display", "display"},
	} {
		if strings.HasPrefix(form[0], topic) {
			return form[1]
		}
	}
	return line
}

// unknown says what the user may have meant by a line that is no command.
func (in *Interpreter) unknown(line string) error {
	word, rest := cutWord(line)
	habits := map[string]string{
		"run": "continue goes on, and build GOAL builds a goal.", "make": "build GOAL builds a goal.", "clear": "delete removes breakpoints.",
		"info": "Try breakpoints, locals, vars or targets.", "until": "Try tbreak LINE, then continue.", "echo": "expand TEXT shows what TEXT expands to.",
	}
	advice := habits[word]
	similar := slices.DeleteFunc(in.namesFrom(""), func(name string) bool { return !oneSlipApart(word, name) })
	switch longer := in.namesFrom(word); {
	case advice != "":
	case len(longer) > 1:
		return fmt.Errorf("%s could be %s.", word, strings.Join(longer, " or "))
	case rest == "" && in.Frame().Valid() && in.View().Lookup(word).Defined():
		advice = "print " + word + " shows that variable."
	case len(similar) > 0:
		advice = "Did you mean " + strings.Join(similar, " or ") + "?"
	default:
		advice = "help lists the commands."
	}
	return errors.New("Unknown command " + clip(word, 40) + ", and not makefile text either. " + advice)
}

// oneSlipApart reports whether one letter more, fewer, changed or swapped makes a into b.
func oneSlipApart(a, b string) bool {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return max(len(a), len(b)) == 1 || len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
}

func motion(m debug.Motion) func(*Interpreter, string) error {
	return func(in *Interpreter, argument string) error { return in.move(m, argument) }
}
