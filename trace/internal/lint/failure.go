package lint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
)

// checkError names the cause of an error whose own words do not.
func (p *pass) checkError(err *engine.Error) {
	if err.Kind == engine.SelfReference {
		p.selfReference(err)
	}
	if err.Kind != engine.SyntaxError {
		return
	}
	says := func(words string) bool { return strings.Contains(err.Message, words) }
	switch f := p.fileOf(err.Place); {
	case strings.HasPrefix(err.Message, "unterminated"):
		p.unclosedReference(err.Frame, p.addCause)
	case says("missing") && (says("endif") || says("endef")) && err.Frame.Kind() != engine.MakefileFrame && !isWritten(err.Frame):
		p.unclosedInTemplate(err)
	case says("missing") && says("endif"):
		p.unclosedConditional(f)
	case says("missing") && says("endef"):
		p.unclosedDefine(f, err.Place.Line)
	case says("extraneous"):
		p.hiddenConditional(f, err.Place.Line)
	case says("invalid syntax in conditional"):
		p.badConditional(f, err.Place.Line)
	case says("missing separator"), says("before first target"), says("target pattern"), says("empty variable name"):
		p.unreadableLine(err)
	}
}

// isWritten reports whether a statement is a line of a file, and not one that $(eval) read.
func isWritten(f engine.Frame) bool {
	return f.Kind() == engine.StatementFrame && f.Parent().Kind() == engine.MakefileFrame
}

// explained reports whether a finding already accounts for trouble in some lines of a file.
func (p *pass) explained(f *file, first, last int) bool {
	return slices.ContainsFunc(p.findings, func(found Finding) bool {
		line := found.Place.Line
		return p.fileOf(found.Place) == f && (line >= first && line <= last && slices.Contains([]Kind{NewerSyntax, FileEncoding, InvisibleCharacter, SpacesForTab}, found.Kind) ||
			line == first-1 && found.Kind == BlankAfterBackslash || line < first && (found.subject == ".RECIPEPREFIX" || found.subject == "export define"))
	})
}

// unreadableLine says what a line is that make took for a rule, or for a recipe without one.
func (p *pass) unreadableLine(err *engine.Error) {
	if err.Frame.Kind() != engine.StatementFrame {
		return
	}
	at := err.Frame.Text().Place()
	f, number := p.fileOf(at), at.Line
	i := f.logicalAt(number)
	if i < 0 || p.explained(f, f.lines[i].First, f.lines[i].Last) {
		return
	}
	line, separator := f.line(number), strings.Contains(err.Message, "missing separator")
	inRule := i > 0 && f.lines[i-1].InRule && f.ruleAbove(i) || !isWritten(err.Frame)
	found := Finding{Kind: MissingSeparator, Place: f.wordAt(number), Width: len(firstWord(line))}
	if found.Message, found.Cure = foreignLine(line); found.Message != "" {
		found.Kind = ForeignSyntax
		p.addCause(found)
		return
	}
	found.Message, found.Cure = mistakenDirective(line)
	switch {
	case strings.Contains(err.Message, "before first target"):
		found = f.strayTab(i)
	case found.Message != "":
	case inRule && strings.HasPrefix(line, " ") && (separator || isWritten(err.Frame)):
		found = f.spacesForTab(number)
	case !separator:
		return
	case strings.HasPrefix(strings.TrimSpace(line), "$") && isWritten(err.Frame):
		found.Message = fmt.Sprintf("this line expands to %s, which is neither a rule nor nothing", quote(err.Frame.Replay(err.Frame.Text()).Value()))
		found.Cure = "use $(eval …) to have text read as makefile lines, or assign the result to a variable; in a recipe, start the line with a tab"
	case inRule && isWritten(err.Frame):
		found.Message, found.Cure = "this line has no tab before it, so it is not part of the recipe above, and it is no rule or assignment", "start the line with a tab"
	default:
		found.Message = "this line is no assignment, directive or rule: it has no = after one word, and no colon"
		found.Cure = "add the colon or the =; a command belongs in a recipe, after a tab, or in $(shell …)"
	}
	p.addCause(found)
}

// ruleAbove reports whether a rule, and not some other line that may expand to one, comes before a logical line.
func (f *file) ruleAbove(i int) bool {
	for _, l := range slices.Backward(f.lines[:i]) {
		if l.Kind == engine.RuleLine || l.Kind == engine.CommandLine || !l.InRule {
			return l.InRule
		}
	}
	return false
}

// mistakenDirective knows the words of other languages that people try in make.
func mistakenDirective(line string) (message, cure string) {
	line = strings.TrimSpace(line)
	switch word := leadingName(line); {
	case oneOf(word, "ifeq ifneq") && len(line) > len(word) && line[len(word)] == '(':
		return "make knows " + word + " only if a space follows it", fmt.Sprintf("write `%s (`", word)
	case oneOf(word, "elif elseif elsif elifeq"):
		return "make has no " + word, "write `else ifeq (…)`"
	case strings.HasPrefix(line, "//") || strings.HasPrefix(line, "/*"):
		return "make has no such comments", "start a comment with #"
	}
	return "", ""
}

// strayTab explains a line with a tab where no rule is open.
func (f *file) strayTab(i int) Finding {
	found := Finding{
		Kind: StrayTab, Place: f.at(f.lines[i].First, 0), Width: 1, Cure: "outside a recipe, indent with spaces; a command needs a rule above it",
		Message: "this line starts with a tab, which makes it a line of a recipe, but no rule is open here",
	}
	for j := i - 1; j > 0 && !f.lines[j].InRule; j-- {
		if f.lines[j-1].InRule && f.ruleAbove(j) && i-j < 5 {
			found.Message += fmt.Sprintf(": line %d ended the rule above", f.lines[j].First)
			found.Cure = fmt.Sprintf("move line %d out of the recipe; or, if this is no command, indent it with spaces", f.lines[j].First)
		}
	}
	return found
}
