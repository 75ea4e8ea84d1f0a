package vars

import "sort"

// Timelines index the past of the variables that have a long one, such as
// MAKEFILE_LIST, since a replay may ask for it again and again.
type Timelines struct {
	latestFirst map[*Variable][]*Def
}

// At is v.Def.At(t).
func (l *Timelines) At(v *Variable, t Time) *Def {
	const recent = 32
	d := v.Def
	for range recent {
		if !d.after(t) {
			return d
		}
		d = d.Past.Prev
	}
	defs := l.of(v)
	return defs[sort.Search(len(defs), func(i int) bool { return !defs[i].after(t) })]
}

// of returns a list that ends with what was there before any record.
func (l *Timelines) of(v *Variable) []*Def {
	defs := l.latestFirst[v]
	if len(defs) > 0 && defs[0] == v.Def {
		return defs
	}
	defs = append(defs[:0], v.Def)
	for d := v.Def; d != nil && d.Past != nil; d = d.Past.Prev {
		defs = append(defs, d.Past.Prev)
	}
	if l.latestFirst == nil {
		l.latestFirst = map[*Variable][]*Def{}
	}
	l.latestFirst[v] = defs
	return defs
}
