package lint

import (
	"iter"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
)

// outwards yields f and the frames around it, up to the statement, recipe line
// or target that it is part of. It gives up on a very deep stack.
func outwards(f engine.Frame) iter.Seq[engine.Frame] {
	const deepest = 200
	return func(yield func(engine.Frame) bool) {
		for f, n := f, 0; yield(f) && n < deepest && (f.Kind() == engine.ReferenceFrame || f.Kind() == engine.CallFrame); n++ {
			f = f.Parent()
		}
	}
}

// lineOf returns the last frame that outwards yields.
func lineOf(f engine.Frame) (line engine.Frame) {
	for outer := range outwards(f) {
		line = outer
	}
	return line
}

// enclosing returns the innermost frame of f's make that is accepted, which may be f.
func enclosing(f engine.Frame, accept func(engine.Frame) bool) (engine.Frame, bool) {
	for ; f.Valid() && f.Kind() != engine.MakeFrame; f = f.Parent() {
		if accept(f) {
			return f, true
		}
	}
	return engine.Frame{}, false
}

func recipeAround(f engine.Frame) (engine.Frame, bool) {
	return enclosing(f, func(f engine.Frame) bool { return f.Kind() == engine.RecipeFrame })
}

func within(inner, outer engine.Frame) bool {
	_, ok := enclosing(inner, func(f engine.Frame) bool { return f == outer })
	return ok
}

func isCall(f engine.Frame, functions ...string) bool {
	return f.Kind() == engine.CallFrame && slices.Contains(functions, f.Name())
}

// callAround returns the innermost call of one of the functions on f's own line.
func callAround(f engine.Frame, functions ...string) (engine.Frame, bool) {
	for outer := range outwards(f.Parent()) {
		if isCall(outer, functions...) {
			return outer, true
		}
	}
	return engine.Frame{}, false
}

// isCondition reports whether f is expanded only to decide something.
func isCondition(f engine.Frame) bool {
	inner := f
	for outer := range outwards(f.Parent()) {
		if isCall(outer, "or", "and") || isCall(outer, "if") && strings.Contains(firstArgument(outer.Text().String()), inner.Text().String()) {
			return true
		}
		inner = outer
	}
	return inner.Kind() == engine.StatementFrame && isTest(inner.Text().String())
}

func firstArgument(call string) string {
	depth := 0
	for i, c := range []byte(call) {
		switch {
		case c == '(' || c == '{':
			depth++
		case c == ')' || c == '}':
			depth--
		case c == ',' && depth == 1:
			return call[:i]
		}
	}
	return call
}

// variablesAround names the variables that f is expanded for, innermost first.
func variablesAround(f engine.Frame) (names []string) {
	for outer := range outwards(f) {
		if d := outer.Definition(); d.Defined() && d.Origin() != engine.FromAutomatic {
			names = append(names, d.Name())
		} else if outer.Kind() == engine.StatementFrame {
			if name := parse(outer.Text().String()).name; name != "" {
				names = append(names, name)
			}
		}
	}
	return names
}

// A statement is a line as the newest make would take it, by its looks.
type statement struct {
	kind           engine.LineKind
	keywords       []string
	name, operator string // of an assignment, also a target's
	rule           string // a rule's targets and its colon
	rest           string
}

func parse(text string) (s statement) {
	lines := engine.Lines(text, engine.Make44)
	if len(lines) == 0 {
		return s
	}
	s.kind = lines[0].Kind
	inTargets := s.kind == engine.RuleLine
	for _, t := range lines[0].Tokens(nil) {
		switch {
		case inTargets:
			s.rule, inTargets = s.rule+t.Text, t.Kind != engine.OperatorToken
		case t.Kind == engine.KeywordToken:
			s.keywords = append(s.keywords, strings.Fields(t.Text)...)
		case t.Kind == engine.OperatorToken && s.operator == "":
			s.name, s.operator, s.rest = strings.TrimSpace(s.rest), t.Text, ""
		case t.Kind != engine.CommentToken:
			s.rest += t.Text
		}
	}
	if s.operator == ";" {
		s.name, s.operator, s.rest = "", "", s.name
	} else if s.operator == "" && s.kind == engine.AssignmentLine {
		s.name, s.rest = strings.TrimSpace(s.rest), ""
	}
	return s
}

// firstWord returns the word that a line starts with.
func firstWord(line string) string {
	line = strings.TrimLeft(line, " \t")
	if i := strings.IndexAny(line, " \t\r\n#"); i >= 0 {
		return line[:i]
	}
	return line
}

// firstWords returns a call up to its first comma, which names its template.
func firstWords(call string) string {
	head, _, _ := strings.Cut(call, ",")
	return head
}

func opensConditional(line string) bool {
	return slices.Contains([]string{"ifeq", "ifneq", "ifdef", "ifndef"}, firstWord(line))
}

func isTest(line string) bool { return opensConditional(line) || firstWord(line) == "else" }

// refersTo reports whether text has a plain reference to the name.
func refersTo(text, name string) bool {
	return slices.Contains(referencesIn(text), name)
}

// referencesIn returns the names that are written out in text's references.
func referencesIn(text string) (names []string) {
	for {
		i := strings.IndexByte(text, '$')
		if i < 0 || i+2 > len(text) {
			return names
		}
		opener := text[i+1]
		if text = text[i+2:]; opener != '(' && opener != '{' {
			continue
		}
		if name := leadingName(text); name != "" && len(name) < len(text) && strings.IndexByte(")}:", text[len(name)]) >= 0 {
			names = append(names, name)
		}
	}
}

func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' }
func isDigit(c byte) bool  { return c >= '0' && c <= '9' }
func isWord(c byte) bool   { return isLetter(c) || isDigit(c) || c == '_' }
func isName(c byte) bool   { return isWord(c) || c == '-' || c == '.' }

func leadingName(text string) string { return leading(text, isName) }

func leading(text string, accept func(byte) bool) string {
	i := 0
	for i < len(text) && accept(text[i]) {
		i++
	}
	return text[:i]
}

func oneOf(word, list string) bool {
	for item := range strings.FieldsSeq(list) {
		if item == word {
			return true
		}
	}
	return false
}
