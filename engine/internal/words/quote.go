package words

import "strings"

// Backslashes returns how many backslashes stand right before s[i].
func Backslashes(s string, i int) int {
	n := 0
	for n < i && s[i-n-1] == '\\' {
		n++
	}
	return n
}

// Unquote finds the first stop byte in s that no backslash quotes, or returns
// -1. Each run of backslashes before a stop byte on the way is halved.
func Unquote(s string, stop byte) (unquoted string, index int) {
	return UnquoteFunc(s, func(s string, from int) int {
		if i := strings.IndexByte(s[from:], stop); i >= 0 {
			return from + i
		}
		return -1
	})
}

// UnquoteFunc is Unquote for the stop bytes that next finds.
func UnquoteFunc(s string, next func(s string, from int) int) (unquoted string, index int) {
	var done []byte // the result up to s[copied]
	copied := 0
	for from := 0; ; {
		i := next(s, from)
		n := 0
		if i >= 0 {
			n = Backslashes(s, i)
		}
		if n > 0 {
			done = append(done, s[copied:i-(n+1)/2]...)
			copied = i
		}
		if n%2 == 1 {
			from = i + 1
			continue
		}
		if copied == 0 {
			return s, i
		}
		if i >= 0 {
			i += len(done) - copied
		}
		return string(append(done, s[copied:]...)), i
	}
}
