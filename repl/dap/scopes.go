package dap

import (
	"slices"

	protocol "github.com/google/go-dap"
	"github.com/makedb/makedb/engine"
)

// A scope is a heading under which variables are listed. Each name is under
// one, that of the definition which is in force, with the value that the frame sees.
type scope string

const (
	stepScope        scope = "This step"
	automaticScope   scope = "Automatic"
	localScope       scope = "Local"
	targetScope      scope = "Target"
	makefileScope    scope = "Makefile"
	commandLineScope scope = "Command line"
	environmentScope scope = "Environment"
	builtInScope     scope = "Built-in"
)

func (s *server) scopes(frameID int) (body, error) {
	index, err := s.references.frame(frameID)
	if err != nil {
		return nil, err
	}
	frame, scopes := s.references.stack[index], []protocol.Scope{}
	add := func(name scope, f folder) *protocol.Scope {
		scopes = append(scopes, protocol.Scope{Name: string(name), VariablesReference: s.references.add(f)})
		return &scopes[len(scopes)-1]
	}
	if index == 0 && s.stepDetails().length > 0 {
		add(stepScope, folder{list: s.stepDetails})
	}
	inner, _ := innerNames(s.prompt.Session.View(frame))
	for _, name := range innerScopes() {
		if n := len(inner[name]); n > 0 {
			added := add(name, s.scopeFolder(name, frame))
			added.PresentationHint, added.NamedVariables = "locals", n
		}
	}
	for _, name := range []scope{makefileScope, commandLineScope, environmentScope, builtInScope} {
		add(name, s.scopeFolder(name, frame)).Expensive = name == environmentScope || name == builtInScope
	}
	return protocol.ScopesResponseBody{Scopes: scopes}, nil
}

// stepDetails has what the prompt shows under the line of a stop.
func (s *server) stepDetails() list {
	var entries []protocol.Variable
	s.briefly(func() {
		for label, text := range s.prompt.Details() {
			if label == "" && len(entries) > 0 {
				entries[len(entries)-1].Value += "   " + text
			} else {
				entries = append(entries, fact(label, text))
			}
		}
	})
	return listOf(entries...)
}

func (s *server) scopeFolder(name scope, frame engine.Frame) folder {
	return folder{scope: frame, list: func() list {
		view := s.prompt.Session.View(frame)
		names := s.census.namesIn(name, view)
		return list{
			length: len(names),
			entry:  func(i int) protocol.Variable { return s.variable(view, names[i]) },
			name:   func(i int) string { return names[i] },
		}
	}}
}

// A census has the names in each scope of a view. There may be 350,000, so the
// last one is kept for as long as no time passes.
type census struct {
	view  engine.View
	time  engine.Time
	names map[scope][]string
}

func (c *census) namesIn(sc scope, view engine.View) []string {
	if slices.Contains(innerScopes(), sc) {
		names, _ := innerNames(view)
		return names[sc]
	}
	if c.view != view || c.time != view.Time() {
		*c = census{view, view.Time(), globalNames(view)}
	}
	return c.names[sc]
}

// innerScopes are quick to list, and are left out when empty.
func innerScopes() []scope { return []scope{automaticScope, localScope, targetScope} }

func innerNames(view engine.View) (names map[scope][]string, seen map[string]bool) {
	names, seen = map[scope][]string{}, map[string]bool{}
	note := func(name string, sc scope) {
		if !seen[name] {
			seen[name], names[sc] = true, append(names[sc], name)
		}
	}
	for _, b := range view.Locals() {
		if b.By == "" {
			note(b.Name, automaticScope)
		} else {
			note(b.Name, localScope)
		}
	}
	for _, d := range view.Specifics() {
		note(d.Name(), targetScope)
	}
	slices.Sort(names[targetScope])
	return names, seen
}

func globalNames(view engine.View) map[scope][]string {
	names := map[scope][]string{}
	_, hidden := innerNames(view)
	for _, name := range view.Names() {
		if !hidden[name] {
			sc := globalScope(view.Lookup(name))
			names[sc] = append(names[sc], name)
		}
	}
	for _, list := range names {
		slices.Sort(list)
	}
	return names
}

// globalScope goes by who set a variable. Make gives some of its own, such as
// CURDIR, the origin file.
func globalScope(d engine.Definition) scope {
	switch d.Origin() {
	case engine.FromCommandLine:
		return commandLineScope
	case engine.FromEnvironment, engine.FromEnvironmentOverride, engine.FromFile, engine.FromOverride:
		if pieces := d.Pieces(); len(pieces) > 0 {
			d = pieces[len(pieces)-1]
		}
		switch a, ok := d.Assignment(); {
		case !ok:
		case a.Frame.Valid() && a.Frame.Kind() == engine.StatementFrame:
			return makefileScope
		case a.Place().Source == engine.InEnvironment:
			return environmentScope
		}
	}
	return builtInScope
}
