package lint

import (
	"fmt"
	"strings"
)

const (
	bsdDirectives   = "if ifdef ifndef ifmake ifnmake elif elifdef else endif for endfor include -include sinclude undef error warning info export"
	bsdVariables    = ".CURDIR .OBJDIR .TARGET .ALLSRC .IMPSRC .OODATE .PREFIX .PARSEDIR .TARGETS"
	nmakeDirectives = "if ifdef ifndef else elseif elseifdef elseifndef endif include error message undef cmdswitches"
	bsdCure         = "run it with BSD make (bmake), or put it in GNU make's terms: "
)

// foreignLine says which other tool a line that make cannot read is meant for, or else returns "".
func foreignLine(line string) (message, cure string) {
	line = strings.TrimSpace(line)
	if line == "" {
		return "", ""
	}
	word := leadingName(strings.TrimSpace(line[1:]))
	switch {
	case line[0] == '.' && oneOf(word, bsdDirectives):
		return fmt.Sprintf("`.%s` is a directive of BSD make, which GNU make cannot read", word), bsdCure + "include, ifeq, ifdef, $(foreach)"
	case line[0] == '!' && oneOf(strings.ToLower(word), nmakeDirectives):
		return fmt.Sprintf("`!%s` is a directive of Microsoft's NMAKE, which GNU make cannot read", word), "run it with nmake, or put it in GNU make's terms: include, ifeq, ifdef"
	case oneOf(firstWord(line), "<<<<<<< >>>>>>> |||||||"):
		return "this is a marker that a merge conflict left behind", "resolve the conflict"
	case line == "<<" || strings.HasPrefix(line, "<<KEEP"):
		return "`<<` ends an inline file of Microsoft's NMAKE, which GNU make cannot read", "run it with nmake, or write the file with $(file >…)"
	case line[0] == '@' && word != "" && word == strings.ToUpper(word) && strings.HasPrefix(line[1+len(word):], "@"):
		return fmt.Sprintf("`@%s@` is for configure to replace: this is a template and not yet a makefile", word), "run ./configure, and use the Makefile that it writes"
	case firstWord(line) == "if" && len(strings.Fields(line)) == 2 && line[3:] == strings.ToUpper(line[3:]) && !strings.Contains(line, "$"):
		return fmt.Sprintf("`%s` is a conditional of Automake, which make cannot read", line), "run autoreconf and ./configure; or write ifdef or ifeq"
	}
	return "", ""
}

// foreignReference tells of a reference that only BSD make understands, and reports whether a miss is one.
// A makefile that is meant for both makes sets or tests such names.
func (s *scope) foreignReference(m miss) bool {
	name, modifier, _ := strings.Cut(m.name, ":")
	var what, cure string
	switch {
	case oneOf(name, bsdVariables) && !isCondition(m.Frame):
		what, cure = name+" is a variable of BSD make", "$(CURDIR), $@, $^, $<"
	case modifier != "" && strings.IndexByte("CEHLMNOQRSTUtu", modifier[0]) >= 0 && len(s.history(name)) > 0:
		what, cure = fmt.Sprintf("`:%s` is a modifier of BSD make", modifier), "$(filter), $(patsubst), $(dir), $(notdir)"
	default:
		return false
	}
	if s.affords(ForeignSyntax, m.Frame) {
		f := m.finding(ForeignSyntax)
		f.Message, f.Cure = fmt.Sprintf("%s; GNU make takes %s for an undefined variable%s", what, quote(m.written), s.expandedTo(m)), bsdCure+cure
		f.Variables[0] = name
		s.add(f)
	}
	return true
}
