// Package listing lays out makefile source for a terminal: highlighted, wrapped,
// and with a row of marks under the parts that make expands.
package listing

import (
	"strings"
	"unicode/utf8"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/trace/render"
	"github.com/mattn/go-runewidth"
)

// A Layout says how to show a line.
type Layout struct {
	Width int
	Theme *Theme
	// Marks asks for a row that says which parts are expanded when.
	Marks bool
	// Focus, unless it is empty, is the range of bytes to mark instead.
	FocusStart, FocusEnd int
	// Rows is how many rows of text to show at most, or 0 for all. Those from
	// the focus on are preferred.
	Rows int
	// Gutter returns what stands before the given physical line, from 0. It is
	// Indent columns wide.
	Gutter func(line int) string
	Indent int
}

// A cell is one character as it is shown.
type cell struct {
	text string
	kind engine.TokenKind
	mark mark
}

type mark uint8

const (
	unmarked mark = iota
	immediate
	deferred
	focused
)

// A row is what fits on one line of the screen.
type row struct {
	line  int // the physical line that it begins, or -1
	cells []cell
	width int
}

const tabWidth = 4

// Format returns the rows that show one logical line, each with its newline.
func (l Layout) Format(tokens []engine.Token) string {
	rows, cut := l.window(l.wrap(tokens))
	var b strings.Builder
	for i, r := range rows {
		gutter := strings.Repeat(" ", l.Indent)
		if r.line >= 0 {
			gutter = l.Gutter(r.line)
		}
		b.WriteString(gutter + l.Theme.highlight(r.cells))
		if cut && i == len(rows)-1 {
			b.WriteString(l.Theme.Faint(" …"))
		}
		b.WriteString("\n" + l.marks(r, i == len(rows)-1 || !sameLegend(r, rows[i+1])))
	}
	return b.String()
}

func (l Layout) wrap(tokens []engine.Token) []row {
	room := max(l.Width-l.Indent-2, 8)
	rows, line, offset := []row{{}}, 0, 0
	for _, token := range tokens {
		for text := token.Text; text != ""; {
			_, size := utf8.DecodeRuneInString(text)
			c := cell{render.Safe(text[:size]), token.Kind, l.markAt(offset, token.Timing)}
			first := text[0]
			text, offset = text[size:], offset+size
			switch {
			case l.Rows > 0 && len(rows) > l.Rows && offset > l.FocusEnd+l.Rows*room:
				return rows // the line may be megabytes long
			case first == '\n':
				line++
				rows = append(rows, row{line: line})
				continue
			case first == '\t':
				c.text = strings.Repeat(" ", tabWidth)
			}
			width := runewidth.StringWidth(c.text)
			if rows[len(rows)-1].width+width > room {
				rows = append(rows, row{line: -1})
			}
			r := &rows[len(rows)-1]
			r.cells, r.width = append(r.cells, c), r.width+width
		}
	}
	return rows
}

func (l Layout) markAt(offset int, timing engine.Timing) mark {
	switch {
	case offset >= l.FocusStart && offset < l.FocusEnd:
		return focused
	case l.FocusEnd > 0 || !l.Marks:
	case timing == engine.Immediate:
		return immediate
	case timing == engine.Deferred:
		return deferred
	}
	return unmarked
}

// window picks the rows to show, and reports whether some follow them.
func (l Layout) window(rows []row) ([]row, bool) {
	if l.Rows == 0 || len(rows) <= l.Rows {
		return rows, false
	}
	for i, r := range rows {
		if r.has(focused) {
			rows = rows[max(0, min(i-1, len(rows)-l.Rows)):]
			break
		}
	}
	return rows[:l.Rows], len(rows) > l.Rows
}

func (r row) has(m mark) bool {
	for _, c := range r.cells {
		if c.mark == m {
			return true
		}
	}
	return false
}

func (r row) legend() string {
	switch {
	case r.has(immediate) && r.has(deferred):
		return "^ expanded as read, ~ deferred"
	case r.has(immediate):
		return "expanded as read"
	case r.has(deferred):
		return "deferred"
	}
	return ""
}

func sameLegend(a, b row) bool { return a.legend() == b.legend() }

// marks returns the line that goes under r, if any.
func (l Layout) marks(r row, explain bool) string {
	var b strings.Builder
	leading := true
	for _, c := range r.cells {
		if leading = leading && strings.TrimSpace(c.text) == ""; leading {
			c.mark = unmarked
		}
		b.WriteString(strings.Repeat(" ^~^"[c.mark:c.mark+1], runewidth.StringWidth(c.text)))
	}
	text := strings.TrimRight(b.String(), " ")
	if text == "" {
		return ""
	}
	indent := strings.Repeat(" ", l.Indent)
	switch legend := r.legend(); {
	case !explain || legend == "":
	case l.Indent+len(text)+1+len(legend) < l.Width:
		text += " " + legend
	case strings.HasPrefix(text, strings.Repeat(" ", len(legend)+1)):
		blanks := len(text) - len(strings.TrimLeft(text, " "))
		text = text[:blanks-len(legend)-1] + legend + text[blanks-1:]
	default:
		return indent + l.Theme.Faint(text) + "\n" + indent + l.Theme.Faint(legend) + "\n"
	}
	return indent + l.Theme.Faint(text) + "\n"
}
