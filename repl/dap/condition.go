package dap

import (
	"fmt"
	"strconv"
	"strings"
)

// conditionText returns a breakpoint's condition as makefile text. What one would
// write for another debugger, such as "CC == gcc", would always be true.
func conditionText(condition string) (string, error) {
	switch condition = strings.TrimSpace(condition); {
	case isPlain(condition):
		return "$(" + condition + ")", nil
	case strings.TrimSpace(outsideReferences(condition)) != "":
		return "", fmt.Errorf("%q would always be true: a condition is makefile text that expands to nothing when false, such as $(filter gcc,$(CC))", condition)
	}
	return condition, nil
}

func outsideReferences(text string) string {
	var plain strings.Builder
	for text != "" {
		n := referenceLength(text)
		if n == 0 {
			plain.WriteByte(text[0])
		}
		text = text[max(n, 1):]
	}
	return plain.String()
}

// referenceLength returns the length of the reference that text starts with, or 0.
func referenceLength(text string) int {
	switch {
	case len(text) < 2 || text[0] != '$':
		return 0
	case text[1] != '(' && text[1] != '{':
		return 2
	}
	if n := bracketed(text[1:]); n > 0 {
		return 1 + n
	}
	return len(text) // it is for make to complain of
}

// bracketed returns the length of text up to and with the bracket that closes
// its first, or 0.
func bracketed(text string) int {
	opener, closer, depth := text[0], byte(')'), 0
	if opener == '{' {
		closer = '}'
	}
	for i := range len(text) {
		switch text[i] {
		case opener:
			depth++
		case closer:
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

// logText turns a log message into makefile text. The protocol puts expressions
// in braces, and make's own references work as they are.
func logText(message string) string {
	var text strings.Builder
	for message != "" {
		n := max(referenceLength(message), 1)
		part := message[:n]
		if message[0] == '{' && bracketed(message) > 0 {
			n = bracketed(message)
			part = interpolated(message[:n])
		}
		text.WriteString(part)
		message = message[n:]
	}
	return text.String()
}

func interpolated(braced string) string {
	switch inner := strings.TrimSpace(braced[1 : len(braced)-1]); {
	case isPlain(inner):
		return "$(" + inner + ")"
	case strings.Contains(inner, "$"):
		return inner
	}
	return braced
}

// hitTest returns the test of a count of hits, or nil if there is to be none.
func hitTest(condition string) (func(hits int) bool, error) {
	if condition = strings.TrimSpace(condition); condition == "" {
		return nil, nil
	}
	digits := strings.TrimLeft(condition, "<>=!% ")
	if n, err := strconv.Atoi(digits); err == nil && n >= 0 {
		switch operator := strings.TrimSpace(strings.TrimSuffix(condition, digits)); {
		case operator == "" || operator == "=" || operator == "==":
			return func(hits int) bool { return hits == n }, nil
		case operator == "!=":
			return func(hits int) bool { return hits != n }, nil
		case operator == ">":
			return func(hits int) bool { return hits > n }, nil
		case operator == ">=":
			return func(hits int) bool { return hits >= n }, nil
		case operator == "<":
			return func(hits int) bool { return hits < n }, nil
		case operator == "<=":
			return func(hits int) bool { return hits <= n }, nil
		case operator == "%" && n > 0:
			return func(hits int) bool { return hits%n == 0 }, nil
		}
	}
	return nil, fmt.Errorf("%q is not a hit count such as 3, >= 3 or %% 3", condition)
}
