package lint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
)

// usual are names that make's own rules read, or that are left for the user to set.
const usual = `ARFLAGS ASFLAGS CFLAGS CPPFLAGS CXXFLAGS FFLAGS LDFLAGS LDLIBS LFLAGS LIBS LOADLIBES YFLAGS TARGET_ARCH
	DESTDIR PREFIX CROSS_COMPILE VERBOSE MAKEFLAGS MAKECMDGOALS MAKEFILES VPATH SHELL .DEFAULT_GOAL .SHELLFLAGS .RECIPEPREFIX`

// misspelled tells of a name that no makefile sets, if one that they do set is much like it.
func (s *scope) misspelled(m miss) {
	if oneOf(m.name, usual) || !s.mayHaveLike(m.name) || s.usageOf(m.name).assigned > 0 || s.usageOf(m.name).uses() == 0 {
		return
	}
	like, ok := s.meant(m.name, isCondition(m.Frame))
	if !ok || !s.affords(MisspelledVariable, m.Frame) || s.branchesSet(m.line, like) {
		return
	}
	f := m.finding(MisspelledVariable)
	f.Message = fmt.Sprintf("%s is undefined%s; %s", m.name, s.expandedTo(m), s.describeMeant(like))
	f.Cure, f.Variables = s.cureForSlip(m.name, like), append(f.Variables, like)
	s.add(f)
}

// misspelledTest is misspelled for the name after ifdef, which is not expanded.
func (s *scope) misspelledTest(t test, name string) {
	if oneOf(name, usual) || !s.mayHaveLike(name) || s.usageOf(name).assigned > 0 || s.usageOf(name).tested == 0 {
		return
	}
	if like, ok := s.meant(name, true); ok && !s.branchesSet(t.Frame, like) {
		at := t.Frame.Text().PlaceOf(max(0, strings.LastIndex(t.Frame.Text().String(), name)))
		s.add(Finding{
			Kind: MisspelledVariable, Place: at, Width: len(name), Variables: []string{name, like}, subject: name,
			Message: fmt.Sprintf("%s is undefined, so the test is %t; %s", name, t.Test().Taken, s.describeMeant(like)), Cure: s.cureForSlip(name, like),
		})
	}
}

// mayHaveLike spares a report on a few variables the index, which takes as long
// as reading the makefiles, if no variable is like the name in any case.
func (p *pass) mayHaveLike(name string) bool {
	const few = 10
	if p.All || p.words != nil || strings.Contains(name, "%") {
		return true
	}
	if p.unlike[name] {
		return false
	}
	if len(p.unlike) >= few || p.hasLike(name) {
		return true
	}
	p.unlike[name] = true
	return false
}

func (p *pass) hasLike(name string) bool {
	isLike := func(other string) bool { return slipBetween(name, other) != noSlip }
	for _, m := range p.Makes {
		for other := range m.NamesFrom("") {
			if isLike(other) {
				return true
			}
		}
	}
	return !oneOf(name, usual) && slices.ContainsFunc(strings.Fields(usual), isLike)
}

func (s *scope) describeMeant(like string) string {
	text := like + " is set " + s.where(assignmentOf(s.history(like)[0]).Place())
	if s.unread(like) {
		text += " and never used"
	}
	return text
}

func (s *scope) cureForSlip(name, like string) string {
	return fmt.Sprintf("write %s; or, if %s is for the user to set, declare it with `%[2]s ?=`", like, name)
}

// meant returns the variable that an undefined name is a slip for.
func (s *scope) meant(name string, asked bool) (string, bool) {
	best, most := "", noSlip
	for _, like := range s.assignedNames().near(name) {
		if slip := slipBetween(name, like); slip > most && len(s.history(like)) > 0 && s.convinces(name, like, slip, asked) {
			best, most = like, slip
		}
	}
	return best, most != noSlip
}

// convinces weighs a slip. A name that is documented, tested or used all over
// is an option for the user; a variable that nothing reads wants a reader.
func (s *scope) convinces(name, like string, slip slip, asked bool) bool {
	u, unread := s.usageOf(name), s.unread(like)
	// In X = $(Y) the two are meant to differ; in X := $(Y) more, X may be building on itself.
	derived := func(d engine.Definition) bool {
		a := assignmentOf(d)
		return refersTo(a.Text.String(), name) && (!a.Expanded || !a.Before.Defined())
	}
	switch uses := u.uses(); {
	case isSwitch(name) || slices.ContainsFunc(s.history(like), derived):
		return false
	case slip == typo:
		return unread || uses <= 2 && u.mentioned == 0 && !s.hasFamily(like)
	case slip == variant:
		if asked && (u.mentioned > 0 || strings.EqualFold(name, like)) {
			return false
		}
		return unread || uses == 1 && u.mentioned == 0
	}
	return unread && u.mentioned == 0 && !asked && (len(name) != len(like) || name[:2] == like[:2] && !strings.ContainsAny(name, "_-")) && !strings.HasSuffix(name, "FLAGS")
}

// hasFamily reports whether several names are a letter away from this one, as in SBLAS, DBLAS and ZBLAS.
func (s *scope) hasFamily(name string) bool {
	count := 0
	for word, u := range s.index() {
		if u.read > 0 && slipBetween(word, name) == typo {
			count++
		}
	}
	return count > 2
}

// isSwitch reports whether a name is one of the hundreds that a configuration sets or leaves out.
func isSwitch(name string) bool {
	return strings.HasPrefix(name, "CONFIG_") || strings.HasPrefix(name, "HAVE_")
}

// unread reports whether nothing seems to use a variable.
func (s *scope) unread(name string) bool {
	u, h := s.usageOf(name), s.history(name)
	return u.uses() == 0 && !oneOf(name, usual) && len(h) > 0 && assignmentOf(h[0]).Origin >= engine.FromFile && !h[len(h)-1].Exported()
}

// assignedNames returns those to which the text of some makefile assigns.
func (p *pass) assignedNames() *lexicon {
	if p.assigned == nil {
		p.assigned = p.lexicon(func(u *usage) bool { return u.assigned > 0 })
	}
	return p.assigned
}

func (p *pass) lexicon(accept func(u *usage) bool, more ...string) *lexicon {
	for word, u := range p.index() {
		if accept(u) {
			more = append(more, word)
		}
	}
	slices.Sort(more)
	return &lexicon{names: more}
}

// unreadVariables tells of a slip on the left of an assignment: a variable that
// is set once and never used, whose name is a typo for one that is.
func (p *pass) unreadVariables() {
	known := p.lexicon(func(u *usage) bool { return u.assigned > 0 && u.read > 0 }, strings.Fields(usual)...)
	wanted := slices.DeleteFunc(slices.Clone(known.names), func(name string) bool { return !p.wants(name) })
	for _, name := range p.assignedNames().names {
		if u := p.words[name]; u.assigned > 1 || u.uses()+u.mentioned > 0 || oneOf(name, usual) || isSwitch(name) {
			continue
		}
		others := wanted
		if p.wants(name) {
			others = known.near(name)
		}
		if i := slices.IndexFunc(others, func(like string) bool { return slipOnLeft(name, like) }); i >= 0 {
			p.unreadVariable(name, others[i])
		}
	}
}

func slipOnLeft(name, like string) bool {
	slip := slipBetween(name, like)
	return slip == typo || slip == variant && oneOf(like, usual) && name == strings.ToUpper(name)
}

func (p *pass) unreadVariable(name, like string) {
	blamed := func(f Finding) bool { return f.Kind == MisspelledVariable && slices.Contains(f.Variables, name) }
	for _, m := range p.Makes {
		view := m.Frame().View(engine.Now)
		h := view.History(name)
		if len(h) != 1 || h[0].Exported() || slices.ContainsFunc(p.findings, blamed) {
			continue
		}
		p.add(Finding{
			Kind: MisspelledVariable, Place: assignmentOf(h[0]).Place(), Variables: []string{name, like}, subject: name, Cure: "write " + like,
			Message: fmt.Sprintf("%s is set here and never used, while %s is %s", name, like, valueOf(view.Lookup(like))),
		})
		return
	}
}
