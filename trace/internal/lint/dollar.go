package lint

import (
	"fmt"
	"slices"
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
	return u.assigned+u.uses() > 0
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

// shellVariables tells of $(name) for a variable that the recipe gives the shell.
// One that also says $$name, as in name='$(name)'; echo $$name, knows the difference.
func (s *scope) shellVariables(t engine.Target, missed []miss, commands []command) {
	for _, m := range missed {
		if len(m.written) == 2 || len(s.history(m.name)) > 0 || holderOf(m.Frame).Valid() || isCondition(m.Frame) {
			continue
		}
		var setter command
		knows := strings.Contains(m.line.Text().String(), m.name+"="+m.written)
		for _, c := range commands {
			if c.tree == nil {
				continue
			}
			set, read := variablesOf(c.tree)
			knows = knows || slices.Contains(read, m.name) || strings.Contains(c.text, "export "+m.name+"=") && c.frame == m.line
			if slices.Contains(set, m.name) || strings.HasPrefix(c.text, m.name+" = ") || strings.HasPrefix(c.text, m.name+" := ") {
				setter = c
			}
		}
		if rule, _ := mainRule(t); !knows && setter.text != "" && s.affords(ShellVariable, rule.Frame) {
			f := m.finding(ShellVariable)
			f.Message = fmt.Sprintf("%s is make's variable, which is undefined%s; the recipe sets %s only for the shell, %s", m.written, s.expandedTo(m), m.name, s.where(setter.frame.Text().Place()))
			if f.Cure = "write $$" + m.name; setter.frame != m.line {
				f.Cure = fmt.Sprintf("set %s outside the recipe; or write %[1]s=… and $$%[1]s on lines joined with `; \\`", m.name)
			}
			s.add(f)
		}
	}
}
