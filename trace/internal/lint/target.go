package lint

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
)

// checkTargets looks at every rule, whether or not this run had a use for it.
// A recipe that many targets share is expanded for the first.
func (s *scope) checkTargets() {
	seen := map[engine.Text]bool{}
	for _, t := range s.Targets() {
		for ; t.Valid(); t = t.Next() {
			if !s.All && t.Decision().Verdict >= engine.IsMissing {
				continue // the run has expanded its recipe
			}
			recipe := t.Recipe()
			if len(recipe) == 0 {
				continue
			}
			if s.All {
				s.missingPhony(t)
				s.directoryPrerequisites(t)
			}
			if !seen[recipe[0]] && (s.All || s.mayConcern(recipe)) {
				seen[recipe[0]] = true
				s.checkRecipe(t)
			}
		}
	}
}

// mayConcern chooses the recipes to expand for a report on some variables,
// which has to be quick: the first few of those that the run has not expanded.
func (s *scope) mayConcern(recipe []engine.Text) bool {
	const most = 200
	if s.rehearsed >= most || !slices.ContainsFunc(recipe, func(line engine.Text) bool { return strings.Contains(line.String(), "$") }) {
		return false
	}
	s.rehearsed++
	return true
}

func (s *scope) checkRecipe(t engine.Target) {
	lines := s.end.Rehearse(t)
	for _, line := range lines {
		for _, e := range line.Missed {
			if s.log.concerns(e) {
				s.checkMiss(newMiss(e))
			}
		}
		switch err := line.Err; {
		case err == nil:
		case err.Kind == engine.SelfReference:
			s.selfReference(err)
		case strings.HasPrefix(err.Message, "unterminated"):
			s.unclosedReference(err.Frame, s.add)
		}
	}
	if s.All && !t.Traits().OneShell {
		s.lostShellState(t, lines)
	}
}

func (s *scope) stat(name string) (os.FileInfo, bool) {
	if !filepath.IsAbs(name) {
		name = filepath.Join(s.Dir(), name)
	}
	info, err := os.Stat(name)
	return info, err == nil
}

// commandsOf returns all that t's recipe expands to.
func (s *scope) commandsOf(t engine.Target) string {
	var text strings.Builder
	for _, line := range s.end.Rehearse(t) {
		text.WriteString(line.Value + "\n")
	}
	return text.String()
}

// mainRule returns the rule that has t's recipe.
func mainRule(t engine.Target) (engine.Rule, bool) {
	for _, rule := range slices.Backward(t.Rules()) {
		if len(rule.Recipe) > 0 {
			return rule, rule.Frame.Valid()
		}
	}
	return engine.Rule{}, false
}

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
	folderMakers  = "mkdir mkinstalldirs install-sh clone tar unzip cp mv ln touch rsync venv virtualenv -B -d -o --output"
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
		if mentions && !prints && (!isDir || slices.ContainsFunc(words, func(word string) bool { return oneOf(filepath.Base(word), folderMakers) })) {
			return false
		}
		named = named || mentions
	}
	enters := isDir && (strings.Contains(recipe, "-C "+name) || strings.Contains(recipe, "cd "+name))
	return strings.TrimSpace(recipe) != "" && (oneOf(name, usualCommands) || onlyPrints || enters || !named && len(t.Prerequisites()) == 0 && !oneOf(name, usualProducts))
}

// directoryPrerequisites tells of a file that depends on the time of a folder
// which it only needs to exist. To depend on a folder of sources is a way to notice new files.
func (s *scope) directoryPrerequisites(t engine.Target) {
	if t.Traits().Phony || alwaysRemade(t) {
		return
	}
	for _, p := range t.Prerequisites() {
		folder := p.Target
		holds := strings.HasPrefix(t.Name(), strings.TrimSuffix(folder.Name(), "/")+"/")
		if p.OrderOnly || !holds && !makesFolder(folder) || folder.Traits().Phony {
			continue
		}
		info, exists := s.stat(folder.Name())
		if exists && !info.IsDir() || !exists && !makesFolder(folder) || !holds && (!exists || !p.Newer) {
			continue
		}
		if rule, ok := ruleNaming(t, folder.Name()); ok && s.affords(DirectoryPrerequisite, rule.Frame) {
			s.add(Finding{
				Kind: DirectoryPrerequisite, Place: rule.Frame.Text().Place(), Message: describeFolder(t, p),
				Cure: fmt.Sprintf("make it an order-only prerequisite, after a bar: `%s: … | %s`", t.Name(), folder.Name()),
			})
		}
	}
}

// makesFolder reports whether t's recipe is little more than mkdir.
func makesFolder(t engine.Target) bool {
	recipe := t.Recipe()
	return len(recipe) <= 2 && slices.ContainsFunc(recipe, func(line engine.Text) bool {
		text := strings.ToLower(line.String())
		return (strings.Contains(text, "mkdir") || strings.Contains(text, "install -d")) && !strings.Contains(text, "@d") && !strings.Contains(text, "$(dir")
	})
}

func ruleNaming(t engine.Target, prerequisite string) (engine.Rule, bool) {
	for _, rule := range t.Rules() {
		if _, list, _ := strings.Cut(rule.Line, ":"); oneOf(prerequisite, list) || oneOf("./"+prerequisite, list) {
			return rule, rule.Frame.Valid()
		}
	}
	return mainRule(t)
}

func describeFolder(t engine.Target, p engine.Prerequisite) string {
	const cause = "a folder's time changes whenever a file in it is added or removed"
	if own := t.Decision().Modified.Time; p.Newer && !own.IsZero() && p.Modified.Time.After(own) {
		return fmt.Sprintf("%s (%s) is remade because the folder %s is newer (%s); %s", t.Name(), clock(own), p.Target.Name(), clock(p.Modified.Time), cause)
	}
	return fmt.Sprintf("%s depends on the folder %s that it is in, and will be remade for no reason: %s", t.Name(), p.Target.Name(), cause)
}
