package source

// Edited returns s, which was made from t by dropping bytes and changing
// blanks, as text that leads back to t.
func (t Text) Edited(s string) Text {
	if len(s) == len(t.S) || t.Src == nil {
		return Text{s, t.Pos}
	}
	e := &edit{original: t}
	e.Source = Source{Kind: Derived, Text: s, From: e}
	return e.Whole()
}

// An edit maps offsets by lining the two texts up again, so that the reader
// need not note what it drops.
type edit struct {
	Source
	original Text
	// The last alignment, since offsets are mostly asked for in order.
	edited, raw int
}

func (e *edit) Origin(offset int, _ Grain) Pos {
	if offset < e.edited {
		e.edited, e.raw = 0, 0
	}
	raw := e.original.S
	for ; e.edited < len(e.Text); e.edited++ {
		c := e.Text[e.edited]
		blank := c == ' ' || c == '\t'
		for !blank && e.raw < len(raw) && raw[e.raw] != c {
			e.raw++
		}
		if e.edited == offset {
			break
		}
		if !blank && e.raw < len(raw) {
			e.raw++
		}
	}
	return e.original.Add(e.raw)
}

// Join returns the parts as one text that leads back to each of them.
func Join(parts ...Text) Text {
	size := 0
	for _, part := range parts {
		size += len(part.S)
	}
	all := make([]byte, 0, size)
	for _, part := range parts {
		all = append(all, part.S...)
	}
	return Derive(string(all), joined(parts))
}

type joined []Text

func (j joined) Origin(offset int, _ Grain) Pos {
	for len(j) > 1 && offset >= len(j[0].S) {
		offset -= len(j[0].S)
		j = j[1:]
	}
	return j[0].Add(offset)
}

// At returns s as text all of which is credited to one position.
func At(s string, p Pos) Text { return Derive(s, fixed(p)) }

type fixed Pos

func (f fixed) Origin(int, Grain) Pos { return Pos(f) }
