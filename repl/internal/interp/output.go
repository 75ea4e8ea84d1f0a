package interp

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/trace"
	"github.com/makedb/makedb/trace/render"
	"github.com/mattn/go-runewidth"
)

// Println writes a line, in which makefile text must have been made safe.
func (in *Interpreter) Println(line string) { fmt.Fprintln(in.out, line) }

// Say writes a sentence, wrapped. Its arguments may be any makefile text.
func (in *Interpreter) Say(format string, args ...any) {
	in.Println(in.wrapped(render.Safe(fmt.Sprintf(format, args...)), 0))
}

// hint is Say for advice.
func (in *Interpreter) hint(format string, args ...any) {
	for line := range strings.SplitSeq(in.wrapped(render.Safe(fmt.Sprintf(format, args...)), 0), "\n") {
		in.Println(in.settings.theme.Faint(line))
	}
}

// Show writes an answer in the format that is set.
func (in *Interpreter) Show(answer trace.Answer) error {
	var err error
	if in.settings.json {
		err = render.JSON(in.out, answer)
	} else {
		err = render.Text(in.out, answer, in.Style())
	}
	if in.out.err != nil {
		return nil // it ends the session, and is reported then
	}
	return err
}

// Style returns how answers are to be written.
func (in *Interpreter) Style() render.Style {
	return render.Style{Width: in.width(), Color: in.settings.theme != nil, Full: !in.settings.fold, More: "set fold off"}
}

func (in *Interpreter) width() int {
	const narrowest, usual = 20, 100
	width := in.settings.width
	if width == 0 && in.options.Width != nil {
		width = in.options.Width()
	}
	return max(cmp.Or(width, usual), narrowest)
}

// wrapped breaks safe text between words if there is a screen to fit. Lines
// after the first are indented, as the first is by the caller.
func (in *Interpreter) wrapped(text string, indent int) string {
	if in.options.Width == nil && in.settings.width == 0 {
		return text
	}
	return wrap(text, indent, in.width())
}

func wrap(text string, indent, width int) string {
	var b strings.Builder
	column := indent
	for i, word := range strings.Split(text, " ") {
		size := runewidth.StringWidth(word)
		if i > 0 && column > indent && column+1+size >= width {
			b.WriteString("\n" + strings.Repeat(" ", indent))
			column = indent
		} else if i > 0 {
			b.WriteByte(' ')
			column++
		}
		b.WriteString(word)
		column += size
	}
	return b.String()
}

// clip makes text safe, and cuts it down to the given number of columns.
func clip(text string, columns int) string {
	columns = max(columns, 12)
	return runewidth.Truncate(render.Safe(text[:min(len(text), 4*columns+4)]), columns, "…")
}

// folded is a value in a few rows at most, unless folding is off. If the value
// has grown, its end is the news.
func (in *Interpreter) folded(value string, indent int, keepEnd bool) string {
	const rows = 3
	most := rows * max(in.width()-indent-10, 20)
	switch {
	case !in.settings.fold || len(value) <= most:
		return render.Value(value)
	case keepEnd:
		return "…" + render.Safe(strings.ToValidUTF8(value[len(value)-most:], ""))
	}
	return render.Safe(strings.ToValidUTF8(value[:most], "")) + "…"
}

// A detail is a labelled row under a stop's source line. Its text is safe.
type detail struct{ label, text string }

func (in *Interpreter) showDetails(indent int, details []detail) {
	widest := 0
	for _, d := range details {
		widest = max(widest, len(d.label))
	}
	for _, d := range details {
		label := in.settings.theme.Faint(fmt.Sprintf("%-*s", widest, d.label))
		in.Println(strings.Repeat(" ", indent) + label + "  " + in.wrapped(d.text, indent+widest+2))
	}
}

// relative names a file as the top make would.
func (in *Interpreter) relative(path string) string {
	if len(in.Session.Makes()) == 0 {
		return path // make could not start
	}
	if short, err := filepath.Rel(in.Session.Top().Dir(), path); err == nil && !strings.HasPrefix(short, "../../") {
		return short
	}
	return filepath.Clean(path)
}

// where returns a place as "file:line", with the file named from the top.
func (in *Interpreter) where(p engine.Place) string {
	if p.Source != engine.InFile || p.Path == "" {
		return p.String()
	}
	return in.relative(p.Path) + ":" + strconv.Itoa(p.Line)
}

// count returns "1 time" or "2 times".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
