package lint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
)

// unclosedReference points at the $( that is never closed. Make names only the line that used it.
func (p *pass) unclosedReference(frame engine.Frame, add func(Finding)) {
	if !frame.Valid() || len(frame.Text().String()) < 2 || !p.affords(Unclosed, frame) {
		return
	}
	text := frame.Text().String()
	opener, closer, other := text[:2], ")", "}"
	if opener == "${" {
		closer, other = other, closer
	}
	f := Finding{Kind: Unclosed, Place: frame.Text().PlaceOf(0), Width: 2 + len(leadingName(text[2:])), Variables: variablesAround(frame), Cure: "add the " + closer}
	f.Message = fmt.Sprintf("this %s is never closed: %s lacks a %s", opener, quote(text), closer)
	file := p.fileOf(f.Place)
	end := frame.Text().PlaceOf(len(text) - 1)
	line := file.line(end.Line)
	switch rest := line[min(end.Column, len(line)):]; {
	case strings.HasPrefix(rest, "#") && strings.Contains(rest, closer) && file.dialect == engine.Make381:
		f.Kind, f.Cure = NewerSyntax, `put the # in a variable, with hash := \#; or use GNU make 4.3 or later`
		f.Message = fmt.Sprintf("a # inside a call is text only from GNU make 4.3 on; make 3.81 takes it for a comment, so this %s is never closed", opener)
	case p.explained(file, end.Line+1, end.Line):
		return
	case strings.HasPrefix(text[f.Width:], other):
		f.Cure = fmt.Sprintf("close it with %s in place of %s", closer, other)
	}
	add(f)
}

// unclosedConditional points at the test that has no endif. Make names only the end of the file.
func (p *pass) unclosedConditional(f *file) {
	var open []engine.Line
	suspect, hidden := 0, 0
	for _, l := range f.logical() {
		switch word := firstWord(l.Text); {
		case l.Kind == engine.TestLine && word != "else":
			open = append(open, l)
		case l.Kind == engine.EndLine && word == "endif" && len(open) > 0:
			// An endif that is indented less than its test was meant for an outer one.
			if last := open[len(open)-1]; suspect == 0 && indent(l.Text) < indent(last.Text) {
				suspect = last.First
			}
			if open = open[:len(open)-1]; len(open) == 0 {
				suspect = 0
			}
		case len(open) > 0 && hidden == 0 && hidesEndif(l):
			hidden = l.Last
		}
	}
	if len(open) == 0 {
		return
	}
	if suspect == 0 {
		suspect = open[len(open)-1].First
	}
	keyword := firstWord(f.line(suspect))
	found := Finding{Kind: Unclosed, Place: f.wordAt(suspect), Width: len(keyword), Message: "this " + keyword + " has no endif", Cure: "add endif after its last branch"}
	switch {
	case hidden > 0:
		found.Message += fmt.Sprintf(": the one on line %d does not count, as a tab makes it part of a recipe or a backslash joins it to the line above", hidden)
		found.Cure = "put endif on a line of its own, with no tab before it"
	case strings.TrimSpace(f.line(suspect-1)) == "else" || slices.ContainsFunc(f.lines, func(l engine.Line) bool { return l.First > suspect && isElseThenTest(f, l) }):
		found.Cure += "; a test on the line after else needs an endif of its own, and `else ifeq` on one line does not"
	}
	p.addCause(found)
}

func isElseThenTest(f *file, l engine.Line) bool {
	return strings.TrimSpace(l.Text) == "else" && opensConditional(f.line(l.Last+1))
}

func hidesEndif(l engine.Line) bool {
	return l.Kind != engine.BodyLine && firstWord(l.Text[strings.LastIndexByte(l.Text, '\n')+1:]) == "endif"
}

func indent(line string) int { return len(line) - len(strings.TrimLeft(line, " \t")) }

func (p *pass) unclosedDefine(f *file, number int) {
	found := Finding{
		Kind: Unclosed, Place: f.wordAt(number), Width: len(firstWord(f.line(number))), Variables: []string{parse(f.line(number)).name},
		Message: "this define has no endef, so the rest of the file is taken for its value", Cure: "add endef after its last line",
	}
	for n := number + 1; n <= f.count() && firstWord(f.line(n)) != "define"; n++ {
		switch line := f.line(n); {
		case firstWord(line) == "endef" && line[0] == '\t':
			found.Cure = fmt.Sprintf("remove the tab before the endef on line %d", n)
		case firstWord(line) == "endef" && strings.HasSuffix(f.line(n-1), `\`):
			found.Cure = fmt.Sprintf("remove the backslash at the end of line %d, which joins endef to it", n-1)
		case oneOf(firstWord(line), "enddef endf enddefine"):
			found.Cure = fmt.Sprintf("write endef on line %d", n)
		}
	}
	p.addCause(found)
}

// unclosedInTemplate is for text that $(eval) read, which must close what it opens.
func (p *pass) unclosedInTemplate(err *engine.Error) {
	if eval, ok := enclosing(err.Frame, func(f engine.Frame) bool { return f.Kind() == engine.CallFrame }); ok {
		keyword := "endif"
		if strings.Contains(err.Message, "endef") {
			keyword = "endef"
		}
		p.addCause(Finding{
			Kind: Unclosed, Place: eval.Text().PlaceOf(0), Width: len(eval.Text().String()), Cure: "add it to the template, on a line of its own",
			Message: "the text that this $(eval) reads lacks an " + keyword,
		})
	}
}

// hiddenConditional explains an else or endif whose test make took for a command.
func (p *pass) hiddenConditional(f *file, number int) {
	for _, l := range slices.Backward(f.logical()[:max(0, f.logicalAt(number))]) {
		if l.Kind == engine.CommandLine && opensConditional(l.Text) {
			p.addCause(Finding{
				Kind: StrayTab, Place: f.at(l.First, 0), Width: 1, Cure: "remove the tab",
				Message: fmt.Sprintf("the tab makes this %s a command for the shell, so the %s on line %d belongs to nothing", firstWord(l.Text), firstWord(f.line(number)), number),
			})
			return
		}
	}
}

func (p *pass) badConditional(f *file, number int) {
	i := f.logicalAt(number)
	if i < 0 || f.lines[i].Kind != engine.TestLine || p.explained(f, number, f.lines[i].Last) {
		return
	}
	if line := f.lines[i].Text; strings.Count(line, "(") > strings.Count(line, ")") {
		p.addCause(Finding{
			Kind: Unclosed, Place: f.at(number, max(0, strings.IndexByte(f.line(number), '('))), Width: 1, Cure: "add the )",
			Message: fmt.Sprintf("this test has %d opening brackets and only %d closing", strings.Count(line, "("), strings.Count(line, ")")),
		})
	}
}
