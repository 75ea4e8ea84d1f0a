package lint

import (
	"fmt"
	"strings"

	"github.com/makedb/makedb/engine"
)

func isAutomatic(name string) bool { return len(name) == 1 && strings.Contains("@<^*?+|%", name) }

// automaticOutsideRecipe tells of a $@ or the like that was expanded while a
// makefile was read. A variable for recipes that is also printed, tested or
// given to a $(shell) then is left alone: the rest of its value is what is wanted.
func (s *scope) automaticOutsideRecipe(m miss) {
	for f := range outwards(m.Frame) {
		if name := f.Definition().Name(); name == m.name+"D" || name == m.name+"F" {
			m.Frame, m.written = f, f.Text().String() // $(@D) is built on $@
		}
	}
	if m.line.Kind() != engine.StatementFrame {
		return
	}
	if _, quiet := callAround(m.Frame, "info", "warning", "error"); quiet {
		return
	}
	holder := holderOf(m.Frame)
	line := parse(m.line.Text().String())
	shell, inShell := callAround(m.Frame, "shell")
	eval, inEval := callAround(m.Frame, "eval")
	var what, cure string
	switch {
	case inShell && holderOf(shell) == holder:
		what, cure = "when this $(shell) ran"+s.expandedTo(m), fmt.Sprintf("write $%s if it is the shell's; a target's is known only in its recipe", m.written)
	case inShell, isCondition(m.Frame) && holder.Valid():
		return
	case inEval:
		what = fmt.Sprintf("when the text for the $(eval) %s was expanded, before there was a recipe%s", s.where(eval.Text().Place()), evaluatedAs(eval, m))
		if cure = fmt.Sprintf("write $%s to keep it for the recipe", m.written); holder.Valid() && holder.Kind() != engine.CallFrame && holder.Parent() != eval {
			cure = fmt.Sprintf("write $%s in the template, to keep it for the recipe", holder.Text())
		}
	case line.kind == engine.TestLine:
		what, cure = "when this conditional was decided, while the makefile was read", "test it in the recipe, with $(if …) or the shell's if"
	case line.operator != "":
		what, cure = fmt.Sprintf("when the %s %s expanded it, while the makefile was read%s", line.operator, s.where(m.line.Text().Place()), s.expandedTo(m)), cureForAssignment(line)
	case line.kind == engine.RuleLine:
		what, cure = "when the rule's first line was read", fmt.Sprintf("use a static pattern rule, or write $%s after a .SECONDEXPANSION: line", m.written)
	case line.kind == engine.ExpansionLine && !isCondition(m.Frame):
		what, cure = "when the line "+s.where(m.line.Text().Place())+" was expanded, before there was a recipe", fmt.Sprintf("write $%s to keep it for the recipe", m.written)
	default:
		return
	}
	if s.affords(AutomaticOutsideRecipe, m.Frame) {
		f := m.finding(AutomaticOutsideRecipe)
		f.Message, f.Cure, f.subject = m.written+" has a value only in a recipe, and was empty "+what, cure, ""
		s.add(f)
	}
}

func cureForAssignment(line statement) string {
	if line.operator == "+=" {
		return fmt.Sprintf("define %s with = in place of :=, so that what is added to it is expanded in the recipe", line.name)
	}
	return fmt.Sprintf("define %s with = in place of %s, so that it is expanded in the recipe", line.name, line.operator)
}

// holderOf returns the frame of the variable in whose value f is written, if it is in one.
func holderOf(f engine.Frame) engine.Frame {
	inner := f
	for outer := range outwards(f.Parent()) {
		if d := outer.Definition(); d.Defined() && strings.Contains(d.Value(), inner.Text().String()) {
			return outer
		}
		inner = outer
	}
	return engine.Frame{}
}

// evaluatedAs quotes the line that an $(eval) got in place of the one with a miss.
func evaluatedAs(eval engine.Frame, m miss) string {
	const longest = 100_000
	parts := eval.Expansion().Children()
	if len(parts) == 0 || len(parts[0].Value()) > longest {
		return ""
	}
	at, offset := m.place(), 0
	for line := range strings.Lines(parts[0].Value()) {
		for _, probe := range []int{0, len(strings.TrimRight(line, "\n")) - 1} {
			if place := parts[0].Trail(offset + max(probe, 0)).Place; place.Path == at.Path && place.Line == at.Line {
				return "; eval read " + quoteCommand(line)
			}
		}
		offset += len(line)
	}
	return ""
}
