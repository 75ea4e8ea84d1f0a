package lint

import (
	"slices"
	"strings"
)

// marker starts a comment that speaks to makedb: "ignore KIND..." for the line
// that it is on or above, or "ignore-file KIND...". No kind means all.
const marker = "makedb:"

// silences reports whether a comment in the file asks not to hear of a kind at a line.
func (f *file) silences(kind Kind, number int) bool {
	if f.requests == nil {
		f.requests = []string{}
		for offset := range each(f.text.String(), marker) {
			before, after := lineAround(f.text.String(), offset)
			f.requests = append(f.requests, before+after)
		}
	}
	if len(f.requests) == 0 || slices.ContainsFunc(f.requests, func(line string) bool { return asks(line, "ignore-file", kind) }) {
		return len(f.requests) > 0
	}
	first, last := number, number
	if i := f.logicalAt(number); i >= 0 {
		first, last = f.lines[i].First, f.lines[i].Last
	}
	for strings.HasPrefix(strings.TrimLeft(f.line(first-1), " \t@"), "#") {
		first--
	}
	for n := first; n <= last; n++ {
		if asks(f.line(n), "ignore", kind) {
			return true
		}
	}
	return false
}

// asks reports whether a line has a comment with the verb for the kind. A reason may follow the kinds.
func asks(line, verb string, kind Kind) bool {
	before, after, ok := strings.Cut(line, marker)
	if !ok || !strings.HasSuffix(strings.TrimRight(before, " \t"), "#") {
		return false
	}
	words := strings.FieldsFunc(after, func(c rune) bool { return strings.ContainsRune(" \t\r\n,:;", c) })
	return len(words) > 0 && words[0] == verb && (len(words) == 1 || slices.Contains(words[1:], string(kind)))
}
