package render

import (
	"fmt"
	"strings"

	"github.com/makedb/makedb/trace"
	"github.com/makedb/makedb/trace/internal/show"
)

// A screen is the layout of a terminal: lines of a fixed width.
type screen struct{ *printer }

func (p screen) title(name, facts string) {
	if show.Width(name+"  "+facts) <= p.Width {
		p.line(p.paint(name, strong), "  ", facts)
	} else if p.wrap("", name, strong); facts != "" {
		p.wrap("  ", facts, plain)
	}
}

func (screen) caption(string) {}

func (p screen) line(parts ...string) {
	p.started = true
	fmt.Fprintln(p.out, strings.TrimRight(strings.Join(parts, ""), " "))
}

func (p screen) gap() {
	if p.started {
		p.line()
	}
}

func (p screen) heading(title string) {
	p.gap()
	p.wrap("", title, strong)
}

func (p screen) fold(label, text string, i ink, most int) bool {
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

func (p screen) words(label, raw string, _ []trace.Word, i ink, lines int) {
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

func (p screen) table(indent string, keyInk ink, rows []row) {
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

func (p screen) row(indent string, r row, keyInk ink, keys, texts int) {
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
	if slack := room - show.Width(last) - show.Width(r.remark); slack >= 2 {
		p.line(label, spaces(slack), p.paint(r.remark, r.ink))
		return
	}
	if beside := show.Wrap(r.remark, room-texts); show.Width(last) < texts && room-texts >= 24 && len(beside) == 2 && strings.Contains(r.remark, " ") {
		p.line(label, spaces(texts-show.Width(last)), p.paint(beside[0], r.ink))
		p.line(margin, spaces(texts), p.paint(beside[1], r.ink))
		return
	}
	p.line(label)
	for _, line := range show.Wrap(r.remark, room-2) {
		p.line(margin, "  ", p.paint(line, r.ink))
	}
}
