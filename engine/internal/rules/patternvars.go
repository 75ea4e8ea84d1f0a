package rules

import (
	"cmp"
	"slices"

	"github.com/makedb/makedb/engine/internal/syntax"
	"github.com/makedb/makedb/engine/internal/vars"
	"github.com/makedb/makedb/engine/internal/words"
)

// A PatternVariable is an assignment that applies to the targets that match.
type PatternVariable struct {
	Pattern words.Pattern
	Op      syntax.Operator
	Def     *vars.Def // the text to assign, already expanded if Op is :=
	order   int
}

// PatternVariables finds the pattern-specific assignments for a target without
// trying each: they are filed by the fixed text around the %.
type PatternVariables struct {
	All       []*PatternVariable
	byPattern map[words.Pattern][]*PatternVariable
	shapes    []shape
}

type shape struct{ prefix, suffix int }

// Add adds v.
func (pv *PatternVariables) Add(v *PatternVariable) {
	if pv.byPattern == nil {
		pv.byPattern = map[words.Pattern][]*PatternVariable{}
	}
	v.order, pv.All = len(pv.All), append(pv.All, v)
	pv.byPattern[v.Pattern] = append(pv.byPattern[v.Pattern], v)
	if s := (shape{len(v.Pattern.Prefix), len(v.Pattern.Suffix)}); !slices.Contains(pv.shapes, s) {
		pv.shapes = append(pv.shapes, s)
	}
}

// Matching returns the assignments for a target in the order they apply: as
// written, but if byStem is set those with longer stems first.
func (pv *PatternVariables) Matching(name string, byStem bool) []*PatternVariable {
	var found []*PatternVariable
	for _, s := range pv.shapes {
		if s.prefix+s.suffix < len(name) {
			found = append(found, pv.byPattern[words.Pattern{Prefix: name[:s.prefix], Suffix: name[len(name)-s.suffix:], Percent: true}]...)
		}
	}
	slices.SortFunc(found, func(a, b *PatternVariable) int {
		if byStem && a.Pattern.Fixed() != b.Pattern.Fixed() {
			return cmp.Compare(a.Pattern.Fixed(), b.Pattern.Fixed())
		}
		return cmp.Compare(a.order, b.order)
	})
	return found
}
