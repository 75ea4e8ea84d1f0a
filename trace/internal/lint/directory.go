package lint

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
)

// directoryPrerequisites tells of a file that depends on the time of a folder
// which it only needs to exist. To depend on one that the recipe reads is a way to notice new files.
func (s *scope) directoryPrerequisites(t engine.Target) {
	if t.Traits().Phony || alwaysRemade(t) {
		return
	}
	for _, p := range t.Prerequisites() {
		folder := p.Target
		holds := strings.HasPrefix(t.Name(), strings.TrimSuffix(folder.Name(), "/")+"/")
		blamed := p.Newer && t.Decision().Verdict == engine.PrerequisiteNewer
		if p.OrderOnly || !holds && !blamed || folder.Traits().Phony {
			continue
		}
		info, exists := s.stat(folder.Name())
		if exists && !info.IsDir() || !exists && (!holds || !makesFolder(folder)) {
			continue
		}
		if !holds && !makesFolder(folder) && (len(folder.Recipe()) > 0 || strings.Contains(s.commandsOf(t), filepath.Clean(folder.Name()))) {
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
