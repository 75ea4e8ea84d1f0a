package lint

import (
	"fmt"
	"slices"
	"strings"

	shell "mvdan.cc/sh/v3/syntax"

	"github.com/makedb/makedb/engine"
)

// longestCommand bounds the time and the depth of a parse.
const longestCommand = 20_000

// A command is what one shell gets.
type command struct {
	text  string
	frame engine.Frame
	tree  *shell.File // nil if it is not in the language of sh
}

// lostShellState tells of a command that changes its own shell for the sake of
// the next line, which gets another. `cd sub && make` changes it for its own sake.
func (s *scope) lostShellState(t engine.Target, commands []command) {
	for i, c := range commands[:max(len(commands)-1, 0)] {
		var what, cure string
		if later := commands[i+1:]; c.tree == nil {
			what, cure = splitBlock(c, later)
		} else if name, user, ok := lostVariable(c, later); ok && !s.end.Lookup(name).Exported() {
			what = fmt.Sprintf("%s is set only in this line's shell, and is gone when %s uses it", name, quoteCommand(user.text))
			cure = "join the lines with `; \\`, or use .ONESHELL"
		} else {
			what, cure = lastChangeOfState(c, later)
		}
		if rule, _ := mainRule(t); what != "" && s.affords(LostShellState, rule.Frame) {
			s.add(Finding{Kind: LostShellState, Place: c.frame.Text().Place(), Cure: cure, Message: "each line of a recipe has a shell of its own: " + what})
		}
	}
}

func commandsIn(lines []engine.Rehearsal) (list []command) {
	for _, line := range lines {
		start, end := 0, 0
		for part := range strings.Lines(line.Value) {
			if end += len(part); strings.HasSuffix(part, "\\\n") && end < len(line.Value) {
				continue
			}
			if text := strings.TrimSpace(strings.TrimLeft(line.Value[start:end], "@-+ \t")); text != "" && text[0] != '#' && line.Err == nil {
				list = append(list, command{text: text, frame: line.Frame})
			}
			start = end
		}
	}
	for i := range list {
		if len(list[i].text) > longestCommand {
			continue
		}
		if tree, err := shell.NewParser().Parse(strings.NewReader(list[i].text), ""); err == nil && len(tree.Stmts) > 0 {
			list[i].tree = tree
		}
	}
	return list
}

// lastChangeOfState describes the last thing that c does, if that is only to change its shell.
func lastChangeOfState(c command, later []command) (what, cure string) {
	last := c.tree.Stmts[len(c.tree.Stmts)-1]
	for {
		chain, ok := last.Cmd.(*shell.BinaryCmd)
		if !ok || chain.Op != shell.AndStmt {
			break
		}
		last = chain.Y
	}
	text := c.text[last.Pos().Offset():last.End().Offset()]
	words := strings.Fields(strings.TrimSuffix(text, ";"))
	switch last.Cmd.(type) {
	case *shell.CallExpr, *shell.DeclClause:
	default:
		return "", ""
	}
	cure = "join the lines with `&& \\`, or use .ONESHELL"
	switch next := quoteCommand(later[0].text); {
	case onlyAssigns(last) && len(c.tree.Stmts) == 1:
		return fmt.Sprintf("%s is lost before %s", quoteCommand(text), next), cure
	case len(words) < 2 || words[0] == "cd" && (words[1] == "-" || strings.Trim(words[1], "./") == "") && len(text) < len(c.text):
	case oneOf(words[0], "cd pushd"):
		return fmt.Sprintf("%s is lost, and %s runs where make is", quoteCommand(text), next), cure
	case words[0] == "export":
		return fmt.Sprintf("%s is lost before %s", quoteCommand(text), next), "have make export it, with `TARGET: export NAME = value`; or " + cure
	case oneOf(words[0], "source set umask ulimit unset alias shopt"), words[0] == ".",
		words[1] == "activate" && strings.HasSuffix(words[0], "conda"):
		return fmt.Sprintf("%s is lost before %s", quoteCommand(text), next), cure
	}
	return "", ""
}

// onlyAssigns reports whether a statement sets variables and runs nothing.
func onlyAssigns(s *shell.Stmt) bool {
	call, ok := s.Cmd.(*shell.CallExpr)
	shell.Walk(s, func(n shell.Node) bool {
		_, runs := n.(*shell.CmdSubst)
		ok = ok && !runs
		return ok
	})
	return ok && len(call.Args) == 0 && len(s.Redirs) == 0
}

// splitBlock describes an if or a loop whose end is on a later line.
func splitBlock(c command, later []command) (what, cure string) {
	ends := func(c command) bool { return oneOf(leadingName(c.text), "fi done esac") }
	if i := slices.IndexFunc(later, ends); i >= 0 && oneOf(leadingName(c.text), "if for while until case") {
		return fmt.Sprintf("the one that gets %s never sees the %s", quoteCommand(c.text), leadingName(later[i].text)), "end each line of the block but the last with `; \\`, or use .ONESHELL"
	}
	return "", ""
}

// lostVariable returns a variable that c sets and a later command reads without setting it.
func lostVariable(c command, later []command) (name string, user command, ok bool) {
	set, _ := variablesOf(c.tree)
	for _, other := range later {
		if other.tree == nil || len(set) == 0 {
			continue
		}
		own, read := variablesOf(other.tree)
		set = slices.DeleteFunc(set, func(name string) bool { return slices.Contains(own, name) })
		if i := slices.IndexFunc(set, func(name string) bool { return slices.Contains(read, name) }); i >= 0 {
			return set[i], other, true
		}
	}
	return "", command{}, false
}

// variablesOf returns those that a command sets for its shell, and those it reads.
func variablesOf(tree *shell.File) (set, read []string) {
	assign := func(list []*shell.Assign) {
		for _, a := range list {
			if a.Name != nil && !a.Naked {
				set = append(set, a.Name.Value)
			}
		}
	}
	shell.Walk(tree, func(n shell.Node) bool {
		switch n := n.(type) {
		case *shell.CallExpr:
			if len(n.Args) == 0 {
				assign(n.Assigns)
			}
			for i := 1; i < len(n.Args) && n.Args[0].Lit() == "read"; i++ {
				set = append(set, n.Args[i].Lit())
			}
		case *shell.DeclClause:
			assign(n.Args)
		case *shell.WordIter:
			set = append(set, n.Name.Value)
		case *shell.ParamExp:
			if n.Param != nil && n.Exp == nil {
				read = append(read, n.Param.Value)
			}
		}
		return true
	})
	return set, read
}
