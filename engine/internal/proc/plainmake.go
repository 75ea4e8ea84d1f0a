package proc

import (
	"os"
	"path"
	"slices"
	"strings"
)

// CallsMake guesses whether a shell command, run in env, starts a make that is
// neither the program named self nor a link to this one.
func (s *System) CallsMake(command, self string, env []string) bool {
	for part := range strings.FieldsFuncSeq(command, func(c rune) bool { return strings.ContainsRune(";&|()`\n", c) }) {
		fields := slices.DeleteFunc(strings.Fields(part), func(word string) bool {
			return strings.Contains(word, "=") || slices.Contains([]string{"do", "then", "else", "if", "exec", "env", "{", "!"}, word)
		})
		if len(fields) > 0 && fields[0] != self && (path.Base(fields[0]) == "make" || path.Base(fields[0]) == "gmake") {
			file, _ := s.lookPath(fields[0], env) // one that is not found is not this program
			return !s.isThisProgram(file)
		}
	}
	return false
}

func (s *System) isThisProgram(file string) bool {
	// A step that fails leaves no file to compare.
	own, _ := os.Executable()
	a, _ := os.Stat(s.Root.Abs(file))
	b, _ := os.Stat(own)
	return os.SameFile(a, b)
}
