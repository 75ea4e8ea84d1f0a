package rules

import (
	"slices"

	"github.com/makedb/makedb/engine/internal/source"
	"github.com/makedb/makedb/engine/internal/vars"
	"github.com/makedb/makedb/engine/internal/words"
)

// A Pattern is an implicit rule.
type Pattern struct {
	Targets       []words.Pattern
	Prerequisites []Name
	Later         source.Text // in place of Prerequisites, if they need a second expansion
	Recipe        *Recipe
	Terminal      bool
	Site          vars.Site // nil if it is built in, or the run is not watched
}

// HasPrerequisites reports whether anything follows the rule's colon.
func (p *Pattern) HasPrerequisites() bool { return len(p.Prerequisites) > 0 || p.Later.S != "" }

// AddPattern adds p. If a rule with the same target and prerequisites is
// there, the newer one wins if override is set, and the older one otherwise.
func (db *Database) AddPattern(p *Pattern, override bool) {
	if i := slices.IndexFunc(db.Patterns, p.replaces); i >= 0 {
		if !override {
			return
		}
		db.Patterns = slices.Delete(db.Patterns, i, i+1)
	}
	db.Patterns = append(db.Patterns, p)
}

// replaces is make's test for the same rule, which never holds for an old rule
// with several different targets.
func (p *Pattern) replaces(old *Pattern) bool {
	target := old.Targets[0]
	if len(p.Prerequisites) != len(old.Prerequisites) || p.Later.S != old.Later.S || !slices.Contains(p.Targets, target) {
		return false
	}
	return !slices.ContainsFunc(old.Targets, func(t words.Pattern) bool { return t != target }) &&
		slices.EqualFunc(p.Prerequisites, old.Prerequisites, func(a, b Name) bool { return a.S == b.S })
}

// String returns the rule's first line.
func (p *Pattern) String() string {
	text := ""
	for i, target := range p.Targets {
		if i > 0 {
			text += " "
		}
		text += target.String()
	}
	if text += ":"; p.Terminal {
		text += ":"
	}
	if p.Later.S != "" {
		return text + " " + p.Later.S
	}
	return text + FormatNames(p.Prerequisites)
}
