package trace

import (
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
)

// shellUses returns the wanted variables that each recipe takes from its
// environment, as $$NAME, and by name a note on those that are not there.
func (in Inspector) shellUses(targets []engine.Target, wanted func(name string) bool) (map[engine.Target][]engine.Use, map[string][]Note) {
	if !slices.ContainsFunc(in.view.Make().Makefiles(), func(f engine.Makefile) bool { return len(shellVariables(f.Text.String(), wanted)) > 0 }) {
		return nil, nil
	}
	uses, unseen, known := map[engine.Target][]engine.Use{}, map[string][]Note{}, exportCache{}
	for _, t := range targets {
		for _, line := range t.Recipe() {
			for _, name := range shellVariables(line.String(), wanted) {
				view := in.view.For(t).WithoutShell()
				if !view.Lookup(name).Defined() || setsInShell(line.String(), name) {
					continue
				}
				if use := known.export(view, name); use != nil {
					uses[t] = append(uses[t], *use)
				} else if unseen[name] == nil {
					place := in.recorder.place(line.Place())
					unseen[name] = []Note{notef(place,
						"$$%s %s is the shell's variable, and %[1]s is not exported, so the shell does not have it. Write $(%[1]s), or `export %[1]s`.", name, place.phrase())}
				}
			}
		}
	}
	return uses, unseen
}

// An exportCache saves working out a whole environment for each of many targets.
type exportCache map[engine.Definition]*engine.Use

// export returns the variable as a command in the view's scope receives it, or nil.
func (c exportCache) export(view engine.View, name string) *engine.Use {
	d := view.Lookup(name)
	use, known := c[d]
	if known && (use == nil || !d.Inherits() && !strings.Contains(d.Value(), "$")) {
		return use
	}
	exports, _ := view.Environment() // what could be worked out will do
	if i := slices.IndexFunc(exports, func(e engine.Export) bool { return e.Name == name }); i >= 0 {
		use = &engine.Use{Name: name, Value: exports[i].Value, Definition: d}
	}
	c[d] = use
	return use
}

// shellVariables returns the wanted names that follow $$ in text, with or without a brace.
func shellVariables(text string, wanted func(name string) bool) []string {
	inName := func(c rune) bool { return c == '_' || c|0x20 >= 'a' && c|0x20 <= 'z' || c >= '0' && c <= '9' }
	var names []string
	for _, rest, found := strings.Cut(text, "$$"); found; _, rest, found = strings.Cut(rest, "$$") {
		start := strings.TrimPrefix(rest, "{")
		name := start[:len(start)-len(strings.TrimLeftFunc(start, inName))]
		if name != "" && name[0] > '9' && wanted(name) && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// setsInShell reports whether a command seems to give the shell's variable a value itself.
func setsInShell(command, name string) bool {
	return strings.Contains(command, name+"=") || strings.Contains(command, "for "+name+" ") || strings.Contains(command, "read ")
}
