package render

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/fatih/color"

	"github.com/makedb/makedb/trace"
	"github.com/makedb/makedb/trace/internal/show"
)

// An ink is a colour that reads on both light and dark terminals.
type ink = color.Attribute

const (
	plain    = color.Reset
	strong   = color.Bold
	faint    = color.Faint
	placeInk = color.FgCyan
	valueInk = color.FgGreen
	warnInk  = color.FgMagenta
	errorInk = color.FgRed
)

// A printer lays text out. All that it is given must be safe, unless a method says otherwise.
type printer struct {
	Style
	out     *bufio.Writer
	started bool
	folded  bool
}

func newPrinter(w io.Writer, style Style) *printer {
	const usual, narrowest = 100, 24
	style.Width = max(cmp.Or(style.Width, usual), narrowest)
	return &printer{Style: style, out: bufio.NewWriter(w)}
}

func (p *printer) close() error {
	if p.folded && p.More != "" {
		p.wrap("", "… marks what is folded; "+p.More+" shows all of it.", faint)
	}
	return p.out.Flush()
}

func (p *printer) paint(s string, i ink) string {
	if !p.Color || i == plain || s == "" {
		return s
	}
	c := color.New(i)
	c.EnableColor()
	return c.Sprint(s)
}

func (p *printer) line(parts ...string) {
	p.started = true
	fmt.Fprintln(p.out, strings.TrimRight(strings.Join(parts, ""), " "))
}

// gap leaves an empty line, except at the top.
func (p *printer) gap() {
	if p.started {
		p.line()
	}
}

func (p *printer) heading(title string) {
	p.gap()
	p.wrap("", title, strong)
}

// limit returns n, unless nothing is to be folded.
func (p *printer) limit(n int) int {
	if p.Full {
		return math.MaxInt32
	}
	return n
}

// wrap writes text after a label, under which its further lines are indented.
func (p *printer) wrap(label, text string, i ink) { p.fold(label, text, i, math.MaxInt) }

// fold is wrap that stops after so many lines. It reports whether it did.
func (p *printer) fold(label, text string, i ink, most int) bool {
	if show.Width(label) > p.Width/2 {
		p.line(label)
		label = "    "
	}
	indent := spaces(show.Width(label))
	lines := show.Wrap(text, p.Width-len(indent))
	for _, line := range lines[:min(len(lines), most)] {
		p.line(label, p.paint(line, i))
		label = indent
	}
	return len(lines) > most
}

// block writes raw text as a value, on at most so many lines.
func (p *printer) block(label, raw string, i ink, lines int) {
	lines = p.limit(lines)
	shown := raw[:min(len(raw), 4*(lines+1)*p.Width)]
	if p.fold(label, show.Value(shown), i, lines) || len(shown) < len(raw) {
		words := 0
		for range strings.FieldsSeq(raw) {
			words++
		}
		p.more(spaces(min(show.Width(label), p.Width/2)), fmt.Sprintf("%s, %d bytes in all", show.Count(words, "word"), len(raw)))
	}
}

// more says what was folded away.
func (p *printer) more(indent, what string) {
	p.folded = true
	p.wrap(indent, "… "+what, faint)
}

// short returns raw text as a value that fits, unless nothing is to be folded.
func (p *printer) short(raw string, columns int) string {
	if p.Full {
		return show.Value(raw)
	}
	s := show.Short(raw, columns)
	p.folded = p.folded || strings.HasSuffix(s, "…")
	return s
}

func (p *printer) names(names []string, most int) string {
	return show.Safe(show.Names(names, p.limit(most)))
}

func spaces(n int) string { return strings.Repeat(" ", max(n, 0)) }

func pad(s string, columns int) string { return s + spaces(columns-show.Width(s)) }

func where(place trace.Place) string { return show.Safe(place.String()) }

// A row is a line of a table: a key, some text, and a remark that goes beside
// the text if there is room and else below it.
type row struct {
	key, text, remark string
	textInk, ink      ink
	more              bool // it only says, in its text, what was folded
}

// table writes rows in aligned columns.
func (p *printer) table(indent string, keyInk ink, rows []row) {
	keys, texts := p.keyColumn(rows), 0
	room := p.Width - len(indent) - keys
	for _, r := range rows {
		if width := show.Width(r.text) + 2; r.remark != "" && width+min(show.Width(r.remark), room/3) <= room {
			texts = max(texts, width)
		}
	}
	for _, r := range rows {
		if r.more {
			p.more(indent, r.text)
		} else {
			p.row(indent, r, keyInk, keys, texts)
		}
	}
}

// keyColumn returns the width for keys. In a long table, the widest few stick out.
func (p *printer) keyColumn(rows []row) int {
	widths := []int{0}
	for _, r := range rows {
		if width := show.Width(r.key) + 2; r.key != "" && width <= p.Width/2 {
			widths = append(widths, width)
		}
	}
	slices.Sort(widths)
	if usual := widths[len(widths)-1-len(widths)/10]; usual+4 < widths[len(widths)-1] {
		return usual
	}
	return widths[len(widths)-1]
}

func (p *printer) row(indent string, r row, keyInk ink, keys, texts int) {
	margin := indent + spaces(keys)
	label := indent + p.paint(r.key, keyInk) + spaces(keys-show.Width(r.key))
	if wide := show.Width(r.key) + 2; wide > keys && len(indent)+wide+show.Width(r.text) <= p.Width && r.key != "" {
		label, margin, texts = label+"  ", indent+spaces(wide), texts-wide+keys
	} else if r.key != "" && wide > keys {
		p.wrap(indent, r.key, keyInk)
		label, margin = indent+spaces(max(keys, 2)), indent+spaces(max(keys, 2))
	}
	room := p.Width - len(margin)
	lines := show.Wrap(r.text, room)
	for _, line := range lines[:len(lines)-1] {
		p.line(label, p.paint(line, r.textInk))
		label = margin
	}
	last := lines[len(lines)-1]
	label += p.paint(last, r.textInk)
	if column := max(texts, show.Width(last)+2); r.remark == "" || column+show.Width(r.remark) <= room {
		p.line(label, spaces(column-show.Width(last)), p.paint(r.remark, r.ink))
		return
	}
	if beside := show.Wrap(r.remark, room-texts); show.Width(last) < texts && room-texts >= 24 && len(beside) == 2 {
		p.line(label, spaces(texts-show.Width(last)), p.paint(beside[0], r.ink))
		p.line(margin, spaces(texts), p.paint(beside[1], r.ink))
		return
	}
	p.line(label)
	for _, line := range show.Wrap(r.remark, room-2) {
		p.line(margin, "  ", p.paint(line, r.ink))
	}
}

// cut keeps the first rows, and says how many more there are.
func (p *printer) cut(rows []row, most, omitted int, noun string) []row {
	if len(rows) > p.limit(most)+1 {
		rows, omitted = rows[:most:most], omitted+len(rows)-most
	}
	if omitted > 0 {
		rows = append(rows, row{more: true, text: show.Count(omitted, "more "+noun)})
	}
	return rows
}

func (p *printer) outcome(o trace.Outcome) {
	p.notes(o.Notes)
	if o.Error != nil {
		p.failure(*o.Error)
	}
}

func (p *printer) notes(notes []trace.Note) {
	const most = 8
	for i, note := range notes {
		if i == p.limit(most) {
			p.more("  ", show.Count(len(notes)-most, "more note"))
			break
		}
		p.wrap("  note: ", show.Safe(note.Message), warnInk)
	}
}

func (p *printer) failure(f trace.Failure) {
	message := show.Short(f.Message, p.limit(1000))
	if f.File != "" {
		message = where(f.Place) + ": " + message
	}
	p.wrap("error: ", message, errorInk)
	var rows []row
	var cycle []string
	for _, link := range f.Cycle {
		cycle = append(cycle, show.Safe(link.Name))
		rows = append(rows, row{key: where(link.Place), text: p.short(link.Name+" = "+link.Text, p.Width)})
	}
	if len(cycle) > 0 {
		p.fold("  the cycle: ", strings.Join(append(cycle, cycle[0]), " → "), plain, p.limit(4))
	}
	for _, link := range f.Stack {
		rows = append(rows, row{key: where(link.Place), text: p.short(strings.TrimSpace(link.Text), p.Width*2/3)})
	}
	p.table("  ", placeInk, p.cut(rows, 12, 0, "step"))
}
