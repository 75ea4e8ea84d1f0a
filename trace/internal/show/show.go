// Package show turns makefile text, which is any bytes at all, into text that
// is safe on a terminal and hides nothing.
package show

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/mattn/go-runewidth"
)

// Empty stands for a value with nothing in it.
const Empty = "(empty)"

// Safe spells out control characters, invisible ones, and bytes that are not UTF-8.
func Safe(s string) string {
	if !strings.ContainsFunc(s, func(c rune) bool { return c < ' ' || c > '~' }) {
		return s
	}
	var b strings.Builder
	for len(s) > 0 {
		c, size := utf8.DecodeRuneInString(s)
		switch {
		case c == '\t':
			b.WriteString("⇥")
		case c == '\n':
			b.WriteString("⏎")
		case c == '\r':
			b.WriteString(`\r`)
		case size == 1 && (c < ' ' || c > '~'):
			fmt.Fprintf(&b, `\x%02x`, s[0])
		case !unicode.IsPrint(c):
			fmt.Fprintf(&b, `\u%04x`, c)
		default:
			b.WriteString(s[:size])
		}
		s = s[size:]
	}
	return b.String()
}

// Value is Safe that also shows the blanks at either end, and an empty value.
func Value(s string) string {
	if s == "" {
		return Empty
	}
	rest := strings.TrimLeft(s, " \t")
	middle := strings.TrimRight(rest, " \t")
	blanks := func(s string) string { return Safe(strings.ReplaceAll(s, " ", "␣")) }
	return blanks(s[:len(s)-len(rest)]) + Safe(middle) + blanks(rest[len(middle):])
}

// Short is Value in at most the given number of columns. It takes no longer for a huge value.
func Short(s string, columns int) string {
	if most := utf8.UTFMax * (columns + 1); len(s) > most {
		s = s[:most] + "…"
	}
	return Clip(Value(s), columns)
}

// Quote sets a value off from the sentence it is in.
func Quote(s string) string {
	if s == "" {
		return Empty
	}
	return "`" + Short(s, 60) + "`"
}

// Width returns how many columns safe text takes.
func Width(s string) int { return runewidth.StringWidth(s) }

// Clip cuts safe text down to the given number of columns.
func Clip(s string, columns int) string { return runewidth.Truncate(s, max(columns, 1), "…") }

// Wrap breaks safe text into lines, at a space where it can.
func Wrap(s string, columns int) []string {
	var lines []string
	for {
		end, space, used := 0, 0, 0
		for end < len(s) {
			c, size := utf8.DecodeRuneInString(s[end:])
			if c == ' ' {
				space = end
			}
			if used += runewidth.RuneWidth(c); used > columns && end > 0 {
				break
			}
			end += size
		}
		switch {
		case end == len(s):
			return append(lines, s)
		case space > 0:
			lines, s = append(lines, strings.TrimRight(s[:space], " ")), strings.TrimLeft(s[space:], " ")
		default:
			lines, s = append(lines, s[:end]), s[end:]
		}
	}
}

// Names lists the first few names, and counts the rest.
func Names(names []string, most int) string {
	if len(names) <= most+1 {
		return strings.Join(names, " ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most], " "), len(names)-most)
}

// Count returns "1 word" or "2 words".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// Duration returns a time to about three figures.
func Duration(d time.Duration) string {
	switch ms := d.Seconds() * 1000; {
	case ms >= 1000:
		return fmt.Sprintf("%.2f s", ms/1000)
	case ms >= 10:
		return fmt.Sprintf("%.0f ms", ms)
	default:
		return fmt.Sprintf("%.2f ms", ms)
	}
}
