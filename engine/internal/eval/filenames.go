package eval

import (
	"path"
	"strings"

	"github.com/makedb/makedb/engine/internal/dialect"
	"github.com/makedb/makedb/engine/internal/rules"
	"github.com/makedb/makedb/engine/internal/syntax"
)

// fileNames is dir, notdir, suffix, basename and abspath.
func (x *Evaluator) fileNames(f syntax.Func, text string) {
	out := list{x: x}
	for _, name := range x.Words.All(text) {
		switch f {
		case syntax.FuncDir:
			out.add("", directory(name), "")
		case syntax.FuncNotdir:
			out.add("", name[strings.LastIndexByte(name, '/')+1:], "")
		case syntax.FuncBasename:
			out.add("", name[:suffixStart(name)], "")
		case syntax.FuncAbspath:
			out.add("", path.Clean(x.System.Root.Abs(name)), "")
		default:
			if suffix := name[suffixStart(name):]; suffix != "" {
				out.add("", suffix, "")
			}
		}
	}
}

func directory(name string) string {
	if i := strings.LastIndexByte(name, '/'); i >= 0 {
		return name[:i+1]
	}
	return "./"
}

func suffixStart(name string) int {
	for i := len(name) - 1; i >= 0 && name[i] != '/'; i-- {
		if name[i] == '.' {
			return i
		}
	}
	return len(name)
}

// consult is $(wildcard) and $(realpath), whose results depend on the files
// that exist.
func (x *Evaluator) consult(f syntax.Func, text string) string {
	if x.scratch != nil {
		if result, ok := x.recall(f, text); ok {
			return result
		}
	}
	entry := x.beginEntry(f, text)
	var found []string
	if f == syntax.FuncWildcard {
		namer := x.Namer()
		names, _ := namer.Parse(nil, text, 0, rules.KeepDot|rules.Existing)
		for _, name := range names {
			found = append(found, name.S)
		}
	} else {
		for _, name := range x.Words.All(text) {
			if real, ok := x.System.Root.Realpath(name); ok {
				found = append(found, real)
			}
		}
	}
	return x.endEntry(entry, strings.Clone(strings.Join(found, " ")))
}

// Namer returns a reader of file names. An inspection has a directory cache of
// its own, since what is in the run's can decide what the run sees.
func (x *Evaluator) Namer() rules.Namer {
	if x.scratch != nil {
		return rules.Namer{Files: x.scratch.files(x.Make), Home: x.home}
	}
	return rules.Namer{Files: x.Files, Home: x.home}
}

func (x *Evaluator) home() string {
	if home := x.Variable("HOME"); home != "" {
		return home
	}
	home, _ := x.Getenv("HOME")
	return home
}

// PrerequisiteMode returns the mode for reading prerequisites in this dialect.
func (x *Evaluator) PrerequisiteMode() rules.Mode {
	if x.Has(dialect.Wait) {
		return rules.Waits
	}
	if !x.Has(dialect.NewlineEndsWord) {
		return rules.OnlyBlanks
	}
	return 0
}
