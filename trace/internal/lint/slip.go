package lint

import (
	"slices"
	"strings"
)

// A slip says how likely it is that one name was typed for another.
type slip uint8

const (
	noSlip  slip = iota
	sibling      // one letter apart, as names of one family are: CFLAGS and AFLAGS
	variant      // the same word in another form: SOURCE and SOURCES, SRC_DIR and srcdir
	typo         // letters swapped, or one wrong inside a long word
)

// Names outside these lengths are not compared.
const shortestName, longestName = 3, 100

func slipBetween(a, b string) slip {
	if a == b || min(len(a), len(b)) < shortestName || max(len(a), len(b)) > longestName || len(a) > len(b)+2 || len(b) > len(a)+2 {
		return noSlip
	}
	if len(a) > len(b) {
		a, b = b, a
	}
	if sameLetters(a, b) {
		return variant
	}
	start, end := 0, 0
	for start < len(a) && a[start] == b[start] {
		start++
	}
	for end < len(a)-start && a[len(a)-1-end] == b[len(b)-1-end] {
		end++
	}
	return slipAt(b, start, a[start:len(a)-end], b[start:len(b)-end])
}

// slipAt judges the change of from into to, which is at the given offset of name.
func slipAt(name string, at int, from, to string) slip {
	if len(to) > 2 || len(leading(from, isLetter))+len(leading(to, isLetter)) < len(from)+len(to) {
		return noSlip // a digit tells two things apart
	}
	before, after := 0, len(leading(name[at+len(to):], isLetter))
	for before < at && isLetter(name[at-1-before]) {
		before++
	}
	switch {
	case len(to) == 2 && (len(from) != 2 || from[0] != to[1] || from[1] != to[0]), before+after == 0:
		return noSlip
	case len(to) == 2 && before+after >= 2:
		return typo
	case from == "" && after == 0 && before >= 3 && strings.EqualFold(to, "s"):
		return variant
	case before >= 2 && before+after >= 4, from == "" && before >= 1 && before+after >= 4 && !strings.HasSuffix(name, "FLAGS"):
		return typo
	}
	return sibling
}

// sameLetters reports whether two names differ only in case and in the separators within them.
func sameLetters(a, b string) bool {
	if isLetter(a[0]) != isLetter(b[0]) || isWord(a[len(a)-1]) != isWord(b[len(b)-1]) || a[len(a)-1] == '_' || b[len(b)-1] == '_' {
		return false
	}
	for a != "" && b != "" && (a[0] == b[0] || isLetter(a[0]) && a[0]^0x20 == b[0]) {
		a, b = strings.TrimLeft(a[1:], "_-"), strings.TrimLeft(b[1:], "_-")
	}
	return a == "" && b == ""
}

// A lexicon finds the names that another may be a slip for. For many questions
// it files each name under what is left when any one letter is taken out.
type lexicon struct {
	names []string
	asked int
	byKey map[string][]string
}

// near returns, in order, some names among which are all that are a slip from name.
func (l *lexicon) near(name string) []string {
	const few = 50
	if l.asked++; l.asked <= few {
		return l.names
	}
	if l.byKey == nil {
		l.byKey = map[string][]string{}
		for _, known := range l.names {
			for _, key := range keysOf(known) {
				l.byKey[key] = append(l.byKey[key], known)
			}
		}
	}
	var found []string
	for _, key := range keysOf(name) {
		found = append(found, l.byKey[key]...)
	}
	slices.Sort(found)
	return slices.Compact(found)
}

func keysOf(name string) []string {
	if len(name) > longestName {
		return nil
	}
	name = strings.ToUpper(strings.ReplaceAll(strings.ReplaceAll(name, "_", ""), "-", ""))
	keys := []string{name}
	for i := range len(name) {
		if isLetter(name[i]) {
			keys = append(keys, name[:i]+name[i+1:])
		}
	}
	return keys
}
