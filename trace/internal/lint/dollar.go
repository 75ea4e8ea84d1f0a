package lint

import (
	"fmt"
	"strings"

	"github.com/makedb/makedb/engine"
)

// singleLetter looks at $X, and reports whether it was meant for something else.
// A letter that the makefiles assign or put in brackets, as with $Q, is a variable.
func (s *scope) singleLetter(m miss) bool {
	c := m.name[0]
	if !isWord(c) && !strings.Contains(`'"/!#`, m.name) || len(s.history(m.name)) > 0 && !isLetter(c) || !s.affords(SingleLetterReference, m.Frame) {
		return false
	}
	f := m.finding(SingleLetterReference)
	line := s.fileOf(f.Place).line(f.Place.Line)
	if f.Place.Column > len(line) || !strings.HasPrefix(line[f.Place.Column-1:], m.written) {
		return false
	}
	rest := leading(line[f.Place.Column+1:], isWord)
	name := m.name + rest
	switch {
	case !isWord(c) && m.forShell():
		f.Message = fmt.Sprintf("make takes %s for a variable, which is undefined%s", m.written, s.expandedTo(m))
		f.Cure = fmt.Sprintf("write $%s to give the shell a dollar sign", m.written)
	case isDigit(c) && s.isShellArgument(m, line[:f.Place.Column]):
		f.Message = fmt.Sprintf("make takes %s for an argument of $(call), and there is none here%s", m.written, s.expandedTo(m))
		f.Cure = fmt.Sprintf("write $%s to leave it to awk or the shell", m.written)
	case !isWord(c) || isDigit(c):
		return false
	case rest == "" && m.forShell() && setsInShell(m, name):
		f.Message = fmt.Sprintf("%s is make's variable, which is undefined, and not the shell's%s", m.written, s.expandedTo(m))
		f.Cure = fmt.Sprintf("write $%s", m.written)
	case rest != "" && (len(s.history(name)) > 0 || m.forShell() && setsInShell(m, name) || !s.isVariable(m.name)):
		f.Width, f.subject, f.Variables = len(name)+1, name, append(f.Variables, name)
		f.Message = fmt.Sprintf("$%s is $(%s), which is undefined, and then the text %s%s", name, m.name, rest, s.expandedTo(m))
		f.Cure = s.cureForName(m, name)
	default:
		return false
	}
	s.add(f)
	return true
}

func (s *scope) isVariable(letter string) bool {
	u := s.usageOf(letter)
	return u.assigned+u.read+u.tested > 0
}

func (s *scope) cureForName(m miss, name string) string {
	switch d := m.View().Lookup(name); {
	case name == "ORIGIN":
		return `write \$$ORIGIN, or '$$ORIGIN', so that it reaches the linker`
	case m.forShell() && setsInShell(m, name):
		return fmt.Sprintf("write $$%s for the shell's variable", name)
	case !m.forShell() || d.Origin() == engine.FromFile:
		return fmt.Sprintf("write $(%s)", name)
	}
	return fmt.Sprintf("write $(%s) for make's variable, or $$%[1]s for the shell's", name)
}

// isShellArgument reports whether $1 is meant for awk or the shell. A macro
// that is used without arguments, or with too few, leaves them empty on purpose.
func (s *scope) isShellArgument(m miss, before string) bool {
	if !m.forShell() {
		return false
	}
	inMacro := false
	for f := range outwards(m.Frame.Parent()) {
		inMacro = inMacro || f.Definition().Defined()
	}
	return !inMacro && !isCondition(m.Frame) || strings.Contains(before, "awk") && strings.Contains(before, "print") && strings.Count(before, "'")%2 == 1
}

// setsInShell reports whether the command around a miss gives the shell a variable of that name.
func setsInShell(m miss, name string) bool {
	command := m.Frame.Parent().Text().String() + " " + m.Frame.Parent().Definition().Value() + " " + m.line.Text().String()
	words := strings.FieldsFunc(command, func(c rune) bool { return strings.ContainsRune(" \t\n;(@&|", c) })
	for i, word := range words {
		if strings.HasPrefix(word, name+"=") || word == name && i > 0 && oneOf(words[i-1], "for read -r") {
			return true
		}
	}
	return false
}

const (
	functions = `abspath addprefix addsuffix and basename call dir error eval file filter filter-out findstring firstword flavor foreach
		if info intcmp join lastword let notdir or origin patsubst realpath shell sort strip subst suffix value warning wildcard word wordlist words`
	// bareCommands are those whose output is wanted without an argument.
	bareCommands = "pwd date whoami hostname uname nproc mktemp"
	commands     = bareCommands + " awk cat cd command cut dirname docker echo expr find git go grep head id ls pkg-config python python3 readlink sed seq tail wc which"
)

// unknownFunction tells of a call of something that make has not. Other names
// with blanks are left alone: people use them as comments.
func (s *scope) unknownFunction(m miss) {
	name := leadingName(m.name)
	arguments := m.name[len(name):]
	if name == "" || !strings.HasPrefix(m.written[2:], name) || arguments == "" && (!m.forShell() || s.usageOf(name).assigned > 0) {
		return
	}
	var what, cure string
	switch like := nearFunction(name); {
	case oneOf(name, functions) && strings.HasPrefix(arguments, ","):
		what, cure = "a comma follows "+name, "put a space after "+name
	case strings.TrimSpace(arguments) == "" && len(s.history(name)) > 0:
		what, cure = "a blank is part of the name", "remove the blank"
	case len(s.history(name)) > 0 && s.end.Lookup(name).Flavor() == engine.Recursive && strings.Contains(s.end.Lookup(name).Value(), "1"):
		what, cure = name+" is a variable and not a function", fmt.Sprintf("write $(call %s,…)", name)
	case oneOf(name, commands) || m.forShell() && strings.HasPrefix(arguments, " -"):
		what, cure = "make has no function "+name, fmt.Sprintf("write $(shell %s …) to have make run it", name)
		if m.forShell() {
			cure = fmt.Sprintf("write $%s to leave it to the shell", clip(m.written))
		}
	case like != "":
		what, cure = "make has no function "+name, "write "+like
	default:
		return
	}
	if s.affords(UnknownFunction, m.Frame) {
		f := m.finding(UnknownFunction)
		f.Message = fmt.Sprintf("%s, and make takes %s for an undefined variable%s", what, quote(m.written), s.expandedTo(m))
		f.Cure, f.Variables, f.subject = cure, append(f.Variables[1:], name), name
		s.add(f)
	}
}

func clip(reference string) string {
	if len(reference) > 40 {
		return reference[:2+len(leadingName(reference[2:]))] + " …" + reference[len(reference)-1:]
	}
	return reference
}

func nearFunction(name string) string {
	for function := range strings.FieldsSeq(functions) {
		if len(function) > 3 && slipBetween(name, function) != noSlip {
			return function
		}
	}
	return ""
}
