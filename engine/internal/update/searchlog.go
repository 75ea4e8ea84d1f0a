package update

import (
	"slices"

	"github.com/makedb/makedb/engine/internal/dialect"
	"github.com/makedb/makedb/engine/internal/flags"
	"github.com/makedb/makedb/engine/internal/rules"
)

// This file has what an implicit rule search tells: to a recording, and to --debug=i.

// worthNoting leaves out the built-in rules that match every name.
func (c *candidate) worthNoting() bool { return !c.anything || c.rule.Site != nil }

func (s *searcher) notePassedOver(candidates []candidate, chosen *match) {
	s.passedOver = nil
	reached := true // a hopeless rule has what it lacks filled in, tried or not
	for _, c := range candidates {
		if chosen != nil && c.target == chosen.target && !slices.ContainsFunc(chosen.links, func(l link) bool { return l.via != nil }) {
			reached = false
		}
		if !reached {
			c.missing, c.rejected = "", c.rejected && c.missing == ""
		}
		if !c.worthNoting() || chosen != nil && (c.target == chosen.target || c.rule.Site == nil && c.missing == "") {
			continue
		}
		note := rules.Candidate{Rule: c.rule, Stem: c.dir + c.stem, Prerequisite: c.missing}
		switch {
		case c.rule.Recipe == nil:
			note.Rejection = rules.NoRecipe
		case c.missing != "":
			note.Rejection = rules.CannotMake
		case c.rejected:
			note.Rejection = rules.TooGeneral
		default:
			note.Rejection = rules.Outranked
		}
		s.passedOver = append(s.passedOver, note)
	}
}

func (s *searcher) debugging() bool { return s.Debugging(flags.Implicit) && !s.Inspecting() }

func (s *searcher) debug(format string, names ...string) {
	if s.debugging() {
		s.print(format, names)
	}
}

func (s *searcher) print(format string, names []string) {
	args := make([]any, len(names))
	for i, name := range names {
		args[i] = name
	}
	s.Console.Debug(*s.depth, format, args...)
}

// indent deepens the debugging output, if the dialect's is detailed or not as
// given, and returns the depth to go back to.
func (s *searcher) indent(detailed bool) (outer int) {
	if outer = *s.depth; s.Has(dialect.DetailedDebug) == detailed {
		*s.depth++
	}
	return outer
}

func (s *searcher) debugFound(m *match, name string) {
	if s.debugging() {
		s.debug("Found implicit rule '%s' for '%s'.", m.rule.String(), name)
	}
}

func (s *searcher) debugTrying(c candidate) {
	if s.debugging() {
		s.debug("Trying pattern rule '%s' with stem '%s'.", c.rule.String(), c.stem)
	}
}

func (s *searcher) debugImpossible(c candidate, name string) {
	if s.debugging() {
		s.debug("Rejecting rule '%s' due to impossible prerequisite '%s'.", c.rule.String(), name)
	}
}

func (s *searcher) debugPrerequisite(l *link) {
	if l.explicit {
		s.debug("Trying rule prerequisite '%s'.", l.S)
	} else {
		s.debug("Trying implicit prerequisite '%s'.", l.S)
	}
}
