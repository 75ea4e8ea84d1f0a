package lint

import "strings"

// A slip says how likely it is that one name was typed for another.
type slip uint8

const (
	noSlip  slip = iota
	sibling      // one letter apart, as names of one family are: CFLAGS and AFLAGS
	variant      // the same word in another form: SOURCE and SOURCES, SRC_DIR and srcdir
	typo         // letters swapped, or one wrong inside a long word
)

func slipBetween(a, b string) slip {
	const shortest, longest = 3, 100
	if a == b || min(len(a), len(b)) < shortest || len(a) > longest || len(a) > len(b)+2 || len(b) > len(a)+2 {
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
