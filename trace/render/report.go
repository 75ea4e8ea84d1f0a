package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/makedb/makedb/trace"
	"github.com/makedb/makedb/trace/internal/show"
)

func (p *printer) report(r trace.Report) {
	for _, c := range r.Comparisons {
		p.comparison(c)
	}
	shown := p.variables(r)
	for _, why := range r.Why {
		p.gap()
		p.why(why)
	}
	for _, blame := range r.Blame {
		p.gap()
		p.blame(blame)
	}
	for _, env := range r.Environments {
		p.environment(env)
	}
	if r.Profile != nil {
		p.profile(*r.Profile)
	}
	p.findings(slices.DeleteFunc(slices.Clone(r.Findings), func(f trace.Finding) bool {
		return slices.ContainsFunc(f.Variables, func(name string) bool { return shown[name] })
	}))
	if len(r.Notes) > 0 {
		p.gap()
		p.notes(r.Notes)
	}
	p.errors(r)
}

// errors leaves out those that a variable's own report has shown.
func (p *printer) errors(r trace.Report) {
	const most = 5
	for i, f := range r.Errors {
		if p.gap(); i == p.limit(most) {
			p.more("", show.Count(len(r.Errors)-most, "more error"))
			break
		}
		if slices.ContainsFunc(r.Variables, func(v trace.Variable) bool { return v.Error != nil && v.Error.Message == f.Message }) {
			f.Cycle, f.Stack = nil, nil
		}
		p.failure(f)
	}
}

func (p *printer) findings(findings []trace.Finding) {
	if len(findings) > 0 {
		p.gap()
	}
	for _, f := range findings {
		p.wrap("", where(f.Place)+": "+show.Safe(f.Message)+" ["+f.Kind+"]", plain)
	}
}

// variables writes a page for each name, and returns the names that got one.
// Of a pattern that matches many, the rest get a line each.
func (p *printer) variables(r trace.Report) map[string]bool {
	const pages = 12
	shown := map[string]bool{}
	var rest trace.Listing
	for all := r.Variables; len(all) > 0; {
		name, n := all[0].Value.Name, 1
		for n < len(all) && all[n].Value.Name == name {
			n++
		}
		if len(shown) < p.limit(pages) {
			shown[name] = true
			p.variable(all[:n], slices.DeleteFunc(slices.Clone(r.Findings), func(f trace.Finding) bool { return !slices.Contains(f.Variables, name) }))
		} else {
			rest.Variables = append(rest.Variables, all[lead(all[:n])].Value)
		}
		all = all[n:]
	}
	if len(rest.Variables) > 0 {
		p.folded = true
		p.heading("… and in brief, " + show.Count(len(rest.Variables), "more variable"))
		p.listing(rest)
	}
	return shown
}

// lead returns which make tells a variable's story: the first to set it in a makefile.
func lead(makes []trace.Variable) int {
	if i := slices.IndexFunc(makes, func(v trace.Variable) bool { return len(own(v)) > 0 }); i >= 0 {
		return i
	}
	return max(0, slices.IndexFunc(makes, func(v trace.Variable) bool { return v.Defined() || len(v.NotTaken) > 0 }))
}

// own returns the assignments that a make's makefiles made.
func own(v trace.Variable) []trace.Step {
	return slices.DeleteFunc(slices.Clone(v.Assignments), func(s trace.Step) bool { return s.File == "" })
}

// variable writes the page for one name, given its entry for each make.
func (p *printer) variable(makes []trace.Variable, findings []trace.Finding) {
	first := lead(makes)
	v, place := makes[first], ""
	if v.Label != "" {
		place = ", in the sub-make " + show.Safe(v.Label)
	}
	if !v.Defined() && slices.ContainsFunc(v.Assignments, func(s trace.Step) bool { return s.For != "" || s.Recipe != "" }) {
		place = " outside recipes" + place
	}
	p.gap()
	p.value(v.Value, place)
	p.outcome(v.Outcome)
	if len(v.Assignments) > 0 {
		p.heading("History")
		p.history(v.History, 24)
	}
	lines := 30
	switch {
	case p.isLong(v.History):
		lines = 8 // the history has told most of it
		p.notTaken(v.History, 0)
	case v.Defined():
		p.notTaken(v.History, 3)
	default:
		p.notTaken(v.History, 12)
	}
	if children, _ := v.Expansion.Children(1); len(children) > 0 || v.Defined() && len(v.Expanded) < p.Width/2 {
		p.heading("Expansion")
		p.tree("  ", v.Expansion, lines)
	}
	p.otherMakes(v, slices.Delete(slices.Clone(makes), first, first+1))
	p.uses(v, makes)
	if len(findings) > 0 {
		p.heading("Findings")
		p.started = false
		p.findings(findings)
	}
}

// otherMakes groups the makes in which the variable came to the same by the same lines.
func (p *printer) otherMakes(main trace.Variable, others []trace.Variable) {
	type group struct {
		trace.Variable
		labels []string
	}
	var groups []*group
	index := map[string]*group{}
	for _, v := range others {
		key := fmt.Sprint(v.Defined(), p.likeness(v.Expanded))
		for _, step := range own(v) {
			key += "\x00" + step.String()
		}
		if index[key] == nil {
			index[key] = &group{Variable: v}
			groups = append(groups, index[key])
		}
		index[key].labels = append(index[key].labels, cmp.Or(v.Label, "the top make"))
	}
	if len(groups) == 0 {
		return
	}
	p.heading("In other makes")
	slices.SortStableFunc(groups, func(a, b *group) int { return len(b.labels) - len(a.labels) })
	for i, g := range groups {
		if i == p.limit(5) {
			p.more("  ", show.Count(len(groups)-i, "more result"))
			break
		}
		p.wrap("  ", p.names(slices.Compact(g.labels), 2), strong)
		if g.Defined() {
			p.wrap("    ", p.difference(main.Expanded, g.Expanded, main.Defined()), valueInk)
		} else {
			p.wrap("    ", "undefined", plain)
		}
		p.ownSteps(main, g.Variable)
	}
}

// ownSteps writes the assignments of a make that the main one did not make too.
func (p *printer) ownSteps(main, v trace.Variable) {
	var rows []row
	keys := p.placeColumn(own(v)) + 4
	for _, step := range mergeTargets(own(v)) {
		switch {
		case slices.ContainsFunc(main.Assignments, func(s trace.Step) bool { return s.String() == step.String() && s.Effect == step.Effect }):
		case p.isLong(main.History):
			rows = append(rows, p.terseStep(step, main.Value.Name, keys))
		default:
			rows = append(rows, p.step(step))
		}
	}
	if len(own(v)) == 0 && v.Defined() && v.Source != "built in" {
		rows = append(rows, row{text: "received from the parent make (" + v.Source + ")", textInk: faint})
	}
	p.table("    ", placeInk, p.cut(rows, 2, 0, "statement"))
}

// likeness is the same for long values that differ only in their spacing.
func (p *printer) likeness(value string) string {
	if p.Full || len(value) <= p.Width*3/5 {
		return value
	}
	return strings.Join(strings.Fields(value), " ")
}

// difference returns a value, or if that is long how its words differ from base's.
func (p *printer) difference(base, value string, hasBase bool) string {
	if len(value) <= p.Width*3/5 || !hasBase || p.Full {
		return p.short(value, 2*p.Width-16)
	}
	if value == base {
		return "the value above"
	}
	if p.likeness(value) == p.likeness(base) {
		return "the value above, spacing aside"
	}
	added, removed := missingFrom(base, value), missingFrom(value, base)
	if len(added)+len(removed) >= len(value) {
		return p.short(value, p.Width-4)
	}
	text := "the value above"
	if added != "" {
		text += ", plus " + p.short(added, p.Width)
	}
	if removed != "" {
		text += ", without " + p.short(removed, p.Width/2)
	}
	if added == "" && removed == "" {
		text += ", in another order"
	}
	return text
}

// missingFrom returns the words of value that base has not, or not so often.
func missingFrom(base, value string) string {
	count := map[string]int{}
	for word := range strings.FieldsSeq(base) {
		count[word]++
	}
	var missing []string
	for word := range strings.FieldsSeq(value) {
		if count[word]--; count[word] < 0 {
			missing = append(missing, word)
		}
	}
	return strings.Join(missing, " ")
}

func (p *printer) uses(main trace.Variable, makes []trace.Variable) {
	const most = 6
	var uses []trace.Use
	index := map[string]int{}
	for _, v := range makes {
		for _, use := range v.Uses {
			if i, ok := index[p.likeness(use.Value)]; ok {
				uses[i].Paths = append(uses[i].Paths, use.Paths...)
			} else {
				use.Paths = slices.Clone(use.Paths)
				index[p.likeness(use.Value)], uses = len(uses), append(uses, use)
			}
		}
	}
	if len(uses) == 0 {
		return
	}
	p.heading("In recipes")
	slices.SortStableFunc(uses, func(a, b trace.Use) int { return len(b.Paths) - len(a.Paths) })
	var rows []row
	for _, use := range uses[:min(len(uses), p.limit(most))] {
		r := row{text: p.difference(main.Expanded, use.Value, main.Defined()), textInk: valueInk, remark: p.names(use.Paths, 2)}
		if use.From != nil {
			r.remark += ", " + specific(*use.From, main.Value.Name, use.Targets[0])
		}
		if use.Incomplete {
			r.remark += "; " + incomplete
		}
		rows = append(rows, r)
	}
	p.table("  ", plain, p.cut(rows, most, len(uses)-len(rows), "value"))
}

func specific(s trace.Specific, name, target string) string {
	text := "from " + s.For + " at " + s.String()
	if s.For == target {
		text = "target-specific at " + s.String()
	}
	if s.Inherited {
		text = "inherited " + text + ", the first to need it"
	}
	if s.Name != name {
		text = "with " + s.Name + " " + text
	}
	return show.Safe(text)
}

func (p *printer) comparison(c trace.Comparison) {
	title := fmt.Sprintf("%s differs between make %s and %s", show.Safe(c.Name), c.Sides[0].Dialect, c.Sides[1].Dialect)
	if c.Same {
		title = fmt.Sprintf("%s is the same under make %s and %s", show.Safe(c.Name), c.Sides[0].Dialect, c.Sides[1].Dialect)
	}
	if c.Label != "" {
		title += ", in the sub-make " + show.Safe(c.Label)
	}
	p.heading(title)
	for _, side := range c.Sides {
		if label := "  " + pad(side.Dialect, 6); side.Defined() {
			p.block(label, side.Expanded, valueInk, 6)
		} else {
			p.wrap(label, "undefined", plain)
		}
		if side.Error != nil {
			p.wrap(spaces(8), "error: "+where(side.Error.Place)+": "+p.short(side.Error.Message, 200), errorInk)
		}
	}
	if c.Parting == nil {
		return
	}
	p.heading("They part at")
	p.table("  ", placeInk, []row{{key: where(c.Parting.Place), text: p.short(c.Parting.Text, 2*p.Width)}})
	for i, side := range c.Sides {
		p.wrap("  "+pad(side.Dialect, 6), show.Safe(c.Parting.Outcomes[i]), plain)
	}
}
