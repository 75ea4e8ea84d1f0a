package lint

import (
	"strings"

	"github.com/makedb/makedb/engine"
)

// A miss is a reference that found no variable.
type miss struct {
	engine.Event
	name    string
	written string       // the reference
	line    engine.Frame // the statement or recipe line that was being expanded
}

func newMiss(e engine.Event) miss {
	return miss{e, e.Name(), e.Frame.Text().String(), lineOf(e.Frame)}
}

func (m miss) place() engine.Place { return m.Frame.Text().PlaceOf(0) }

func (m miss) variables() []string { return append([]string{m.name}, variablesAround(m.Frame)...) }

// spelledOut reports whether the name is in the reference, rather than computed.
func (m miss) spelledOut() bool { return strings.Contains(m.written, m.name) }

// forShell reports whether the reference is in text that a shell gets.
func (m miss) forShell() bool {
	_, inShell := callAround(m.Frame, "shell")
	return inShell || m.line.Kind() == engine.RecipeFrame || m.line.Kind() == engine.StatementFrame && parse(m.line.Text().String()).operator == "!="
}

// finding starts a finding that points at the reference.
func (m miss) finding(kind Kind) Finding {
	return Finding{Kind: kind, Place: m.place(), Width: len(m.written), Variables: m.variables(), subject: m.name}
}

// checkMiss gives a miss to the check for its shape.
func (s *scope) checkMiss(m miss) {
	if m.line.Kind() == engine.RecipeFrame && s.wants(m.name) {
		s.suspects[m.line.Target()] = true
	}
	switch {
	case m.name == "" || s.newerReference(m) || s.foreignReference(m):
	case isAutomatic(m.name):
		s.automaticOutsideRecipe(m)
	case len(m.written) == 2 && s.singleLetter(m):
	case strings.Contains(m.name, "$(") && strings.Count(m.written, "(") > strings.Count(m.written, ")"):
		s.unclosedReference(m.Frame, s.add)
	case strings.ContainsAny(m.name, " \t,") || oneOf(m.name, bareCommands) && len(s.history(m.name)) == 0:
		s.unknownFunction(m)
	case isDigit(m.name[0]):
	case len(s.history(m.name)) > 0:
		s.earlyRead(m)
	case m.spelledOut():
		s.misspelled(m)
	}
}

// expandedTo returns what the statement or recipe line around a miss came to,
// as the end of a sentence, or "" if that is not known.
func (s *scope) expandedTo(m miss) string {
	if shell, ok := callAround(m.Frame, "shell"); ok {
		if parts := shell.Expansion().Children(); len(parts) > 0 {
			return ", so the shell got " + s.around(parts[0], m)
		}
	}
	if m.line.Kind() == engine.RecipeFrame {
		return ", so the shell gets " + s.around(m.line.View(m.line.Time()).Sketch().Trace(m.line.Text()).Tree, m)
	}
	if d, ok := s.assignedBy(m.line); ok {
		return ", so " + d.Name() + " became " + quote(d.Value())
	}
	return ""
}

// around quotes a command, from near the miss on if it is long.
func (s *scope) around(command engine.Node, m miss) string {
	const context = 24
	text, offset := command.Value(), 0
	for _, part := range command.Children() {
		if part.Text().String() == m.written && offset > 2*context && offset <= len(text) {
			return quoteCommand("…" + text[offset-context:])
		}
		offset += len(part.Value())
	}
	return quoteCommand(text)
}

// assignedBy returns what a statement left in its variable, if it is an assignment.
func (s *scope) assignedBy(line engine.Frame) (engine.Definition, bool) {
	if line.Kind() == engine.StatementFrame {
		for _, d := range s.history(parse(line.Text().String()).name) {
			if a, _ := d.Assignment(); a.Frame == line {
				return d, true
			}
		}
	}
	return engine.Definition{}, false
}
