package interp

import (
	"fmt"
	"strings"
)

const overview = "Any other line is makefile text, and changes the run: an assignment, a rule, a directive, or text with $ to expand. " +
	"An empty line repeats the last stepping command. Tab completes; help COMMAND says more."

func (in *Interpreter) help(topic string) error {
	if topic == "" {
		in.listCommands()
		return nil
	}
	if in.helpOnMake(topic) {
		return nil
	}
	c := in.named(topic)
	if c == nil {
		c = in.abbreviated(topic)
	}
	if c != nil {
		in.explain(c)
		return nil
	}
	for _, g := range groups() {
		if strings.EqualFold(string(g), topic) {
			in.listGroup(g)
			return nil
		}
	}
	return fmt.Errorf("There is no help on %s. help alone lists the commands, and help make the parts of make's language.", clip(topic, 40))
}

func (in *Interpreter) inGroup(g Group) []Command {
	var list []Command
	for _, c := range in.commands {
		if c.Group == g {
			list = append(list, c)
		}
	}
	return list
}

// listCommands fits one screen; help GROUP has a line for each command.
func (in *Interpreter) listCommands() {
	const indent = len(Variables) + 2
	for _, g := range groups() {
		var names []string
		for _, c := range in.inGroup(g) {
			names = append(names, c.Name)
		}
		in.Println(in.settings.theme.Bold(fmt.Sprintf("%-*s", indent, g)) + wrap(strings.Join(names, " "), indent, in.width()))
	}
	in.Println("\nTo begin:")
	in.showDetails(2, []detail{
		{"read", "read the makefiles, and stop before anything is built"},
		{"print VAR", "its value; trace VAR shows how that comes about, history VAR who set it"},
		{"watch VAR", "then continue, to stop at each assignment"},
		{"break TARGET", "then continue, and why or recipe"},
		{"learn", "lessons on how make expands text; help make explains its language"},
	})
	in.Println("\n" + wrap(overview+" So does help move, and likewise each group.", 0, in.width()))
}

func (in *Interpreter) listGroup(g Group) {
	var details []detail
	for _, c := range in.inGroup(g) {
		details = append(details, detail{c.Name, c.Summary})
	}
	in.showDetails(0, details)
}

func (c *Command) usage() string { return strings.TrimSpace(c.Name + " " + c.Operands) }

func (in *Interpreter) explain(c *Command) {
	line := in.settings.theme.Bold(c.usage())
	if len(c.Aliases) > 0 {
		line += "   also " + strings.Join(c.Aliases, ", ")
	}
	paragraph, examples, _ := strings.Cut(c.Help, "\n")
	in.Println(line + "\n  " + wrap(strings.TrimSpace(c.Summary+" "+paragraph), 2, in.width()))
	for example := range strings.Lines(examples) {
		in.Println("    " + strings.TrimSuffix(example, "\n"))
	}
}
