package lint

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
)

// missingPhony tells of a command that a file or folder of its name keeps from
// running. Without such a file nothing is wrong yet, and nothing is said.
func (s *scope) missingPhony(t engine.Target) {
	name := t.Name()
	if traits := t.Traits(); traits.Phony || !traits.HasRule || traits.Stem != "" || strings.HasPrefix(name, ".") {
		return
	}
	info, exists := s.stat(name)
	if !exists || !info.IsDir() && strings.ContainsAny(name, "./") || alwaysRemade(t) || t.Decision().Verdict == engine.IsMissing {
		return
	}
	rule, ok := mainRule(t)
	if !ok || rule.Implicit || strings.Contains(rule.Line, "::") && len(t.Prerequisites()) == 0 || !isCommand(t, s.commandsOf(t), info.IsDir()) || !s.affords(MissingPhony, rule.Frame) {
		return
	}
	kind, effect := "file", "so its recipe never runs"
	if info.IsDir() {
		kind = "folder"
	}
	if len(t.Prerequisites()) > 0 {
		effect = "so its recipe runs only when a prerequisite is newer than the " + kind
	}
	if t.Decision().Verdict == engine.UpToDate {
		effect = "so make found it up to date and did not run its recipe"
	}
	s.add(Finding{
		Kind: MissingPhony, Place: rule.Frame.Text().Place(), Cure: fmt.Sprintf("add `.PHONY: %s`", name),
		Message: fmt.Sprintf("a %s named %s exists and the target is not .PHONY, %s", kind, name, effect),
	})
}

// alwaysRemade reports whether t needs something phony, or something like FORCE.
func alwaysRemade(t engine.Target) bool {
	return slices.ContainsFunc(t.Prerequisites(), func(p engine.Prerequisite) bool {
		traits := p.Target.Traits()
		return !p.OrderOnly && (traits.Phony || traits.HasRule && len(p.Target.Recipe())+len(p.Target.Prerequisites()) == 0 && strings.Contains(strings.ToUpper(p.Target.Name()), "FORCE"))
	})
}

const (
	usualCommands = `all bench benchmark benchmarks build check clean coverage debug deploy distclean doc docs example examples fmt format
		help install lint man publish release run serve test tests uninstall`
	// usualProducts are made by tools that are not told their name.
	usualProducts = "configure Makefile GNUmakefile makefile node_modules vendor venv tags TAGS ID GTAGS target dist"
	folderMakers  = "mkdir mkinstalldirs install-sh clone tar unzip cp mv ln touch rsync venv virtualenv"
)

// isCommand reports whether a recipe seems not to make a file of its target's name.
func isCommand(t engine.Target, recipe string, isDir bool) bool {
	name := strings.TrimSuffix(t.Name(), "/")
	named, onlyPrints := false, true
	for line := range strings.Lines(recipe) {
		words := strings.FieldsFunc(strings.TrimLeft(line, "@-+ \t"), func(c rune) bool { return strings.ContainsRune(" \t\n;&|()<>=\"'", c) })
		if len(words) == 0 {
			continue
		}
		prints := oneOf(words[0], "echo printf rm true :") && !strings.Contains(line, ">")
		onlyPrints = onlyPrints && prints
		mentions := slices.ContainsFunc(words[1:], func(word string) bool {
			word = filepath.Clean(word)
			return word == name || strings.HasSuffix(word, "/"+name) || word == "-o"+name || isDir && strings.HasPrefix(word, name+"/")
		})
		if mentions && !prints && (!isDir || makesNamed(words, name)) {
			return false
		}
		named = named || mentions
	}
	enters := isDir && (strings.Contains(recipe, "-C "+name) || strings.Contains(recipe, "cd "+name))
	return strings.TrimSpace(recipe) != "" && (oneOf(name, usualCommands) || onlyPrints || enters || !named && len(t.Prerequisites()) == 0 && !oneOf(name, usualProducts))
}

// makesNamed reports whether a command that mentions a folder may be making it.
func makesNamed(words []string, folder string) bool {
	for i, word := range words {
		if oneOf(filepath.Base(word), folderMakers) || i > 0 && filepath.Clean(word) == folder && oneOf(words[i-1], "-B -d -o -p --output") {
			return true
		}
	}
	return false
}
