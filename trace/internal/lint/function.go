package lint

import (
	"fmt"
	"strings"

	"github.com/makedb/makedb/engine"
)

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
