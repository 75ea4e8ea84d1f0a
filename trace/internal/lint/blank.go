package lint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
)

const blanks = " \t\r"

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\r' }

func differInBlanks(t engine.Test) bool {
	padded := func(s string) bool { return s != "" && (isBlank(s[0]) || isBlank(s[len(s)-1])) }
	return (padded(t.Left) || padded(t.Right)) && t.Left != t.Right && strings.HasSuffix(t.Keyword, "eq") && strings.Trim(t.Left, blanks) == strings.Trim(t.Right, blanks)
}

// StrayBlank finds the blank at one end of a side, if only that set a test's sides apart.
func StrayBlank(branch engine.Event) (trail engine.Trail, ok bool) {
	if !differInBlanks(branch.Test()) {
		return trail, false
	}
	for _, side := range branch.Sides() {
		switch value := side.Value(); {
		case strings.TrimRight(value, blanks) != value:
			return side.Trail(len(value) - 1), true
		case strings.TrimLeft(value, blanks) != value:
			return side.Trail(0), true
		}
	}
	return trail, false
}

// strayBlank tells of a test whose sides differ only in a blank at one end.
// One that is compared with nothing but a blank, as in ifeq ($(X),$(space)), is about blanks.
func (s *scope) strayBlank(branch engine.Event) {
	test := branch.Test()
	if !differInBlanks(test) || !s.affords(TrailingSpace, branch.Frame) {
		return
	}
	trail, ok := StrayBlank(branch)
	if !ok {
		return
	}
	at := branch.Frame.Text().Place()
	f := Finding{Kind: TrailingSpace, Place: trail.Place, Width: 1, Variables: referencesIn(branch.Frame.Text().String())}
	for _, n := range trail.Nodes {
		f.Variables = append(f.Variables, n.Name())
	}
	if slices.ContainsFunc(f.Variables, func(name string) bool { return oneOf(strings.ToLower(name), "space sp blank tab") }) {
		return
	}
	f.Message = fmt.Sprintf("the %s %s compared %s with %s and came out %t, only because of a blank that comes from here",
		test.Keyword, s.where(at), quote(test.Left), quote(test.Right), test.Taken)
	f.Cure = s.cureForBlank(trail.Place, "use $(strip …) in the test")
	if f.Place.Source != engine.InFile {
		f.Message = strings.TrimSuffix(f.Message, "comes from here") + "was written " + s.where(f.Place)
		f.Place, f.Width = at, 0
	}
	s.add(f)
}

// cureForBlank says how to be rid of the blank at a place, or else gives the fallback.
func (s *scope) cureForBlank(at engine.Place, fallback string) string {
	line := s.fileOf(at).line(at.Line)
	if at.Column < 1 || at.Column > len(line) || !isBlank(line[at.Column-1]) {
		return fallback
	}
	switch rest := strings.TrimLeft(line[at.Column:], blanks); {
	case strings.HasPrefix(rest, "#"):
		return "put the comment on a line of its own: the blanks before a # are part of the value"
	case rest == "":
		return "remove the blanks at the end of the line: they are part of the value"
	}
	return "remove the blank, or " + fallback
}

// blankInPath tells of a value that ends in a blank, where some line runs it on
// into more of a word. A blank that is protected, as by $(empty), is meant.
func (s *scope) blankInPath(d engine.Definition, a engine.Assignment) {
	text := a.Text.String()
	value := strings.TrimRight(text, blanks)
	if value == text || value == "" || a.Define || a.Operator == engine.OpShell || !strings.HasSuffix(d.Value(), text[len(value):]) || s.end.Lookup(d.Name()) != d {
		return
	}
	use := s.usageOf(d.Name()).glued
	if use.file == nil || !s.affords(TrailingSpace, a.Frame) {
		return
	}
	rest := use.file.text.String()[use.offset+len(d.Name())+len("$()"):]
	rest = leading(rest, func(c byte) bool { return isName(c) || c == '/' })
	expanded := s.end.ExpandVariable(d.Name()).Value
	if words := strings.Fields(expanded); len(words) == 0 || len(words) > 1 && rest[0] != '/' || isLetter(rest[0]) {
		return // a command to put before another, such as "sudo "
	}
	at := a.Text.PlaceOf(len(value))
	s.add(Finding{
		Kind: TrailingSpace, Place: at, Width: len(text) - len(value), Variables: []string{d.Name()}, Cure: s.cureForBlank(at, "use $(strip …)"),
		Message: fmt.Sprintf("%s is %s, with a blank at its end, so $(%[1]s)%[3]s %[4]s is two words: %[5]s",
			d.Name(), quote(expanded), rest, s.where(use.file.text.PlaceOf(use.offset)), quote(expanded+rest)),
	})
}
