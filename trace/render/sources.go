package render

import (
	"fmt"
	"html"
	"io"
	"strconv"
	"strings"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/trace/internal/show"
)

// sources are the makefiles that a page can cite. It carries only those that it does.
type sources struct {
	byName map[string]*source
	cited  []*source
}

type source struct {
	name, text string
	number     int // from 1, once it is cited
	lines      int
	cited      map[int]bool
}

func newSources(makefiles map[string]string) *sources {
	s := &sources{byName: map[string]*source{}}
	for name, text := range makefiles {
		text = strings.TrimSuffix(text, "\n")
		s.byName[show.Safe(name)] = &source{name: show.Safe(name), text: text, lines: strings.Count(text, "\n") + 1, cited: map[int]bool{}}
	}
	return s
}

// cite returns the id that a line will have.
func (s *sources) cite(name string, line int) (id string, ok bool) {
	file := s.byName[name]
	if file == nil || line < 1 || line > file.lines {
		return "", false
	}
	if file.cited[line] = true; file.number == 0 {
		s.cited = append(s.cited, file)
		file.number = len(s.cited)
	}
	return file.id(line), true
}

func (f *source) id(line int) string { return fmt.Sprintf("f%d-%d", f.number, line) }

// link escapes safe text, and makes a link of each file:line in it.
func (s *sources) link(text string) string {
	var markup strings.Builder
	done := 0
	for colon := range len(text) {
		if text[colon] != ':' {
			continue
		}
		end := len(text) - len(strings.TrimLeft(text[colon+1:], "0123456789"))
		if line, err := strconv.Atoi(text[colon+1 : end]); err == nil {
			name := s.nameEnding(text[done:colon])
			if id, ok := s.cite(name, line); ok {
				start := colon - len(name)
				fmt.Fprintf(&markup, `%s<a href="#%s">%s</a>`, html.EscapeString(text[done:start]), id, html.EscapeString(text[start:end]))
				done = end
			}
		}
	}
	return markup.String() + html.EscapeString(text[done:])
}

// nameEnding returns the longest name of a makefile that is the last words of text.
func (s *sources) nameEnding(text string) string {
	const longest = 1024
	for i := max(len(text)-longest, 0); i < len(text); i++ {
		if (i == 0 || text[i-1] == ' ' || text[i-1] == '(') && s.byName[text[i:]] != nil {
			return text[i:]
		}
	}
	return ""
}

// write writes the makefiles whole while that keeps the page light, and after
// that the surroundings of the lines that are cited.
func (s *sources) write(w io.Writer, full bool) {
	if len(s.cited) == 0 {
		return
	}
	budget := 1 << 19
	fmt.Fprint(w, "<aside aria-label=\"Makefiles\" tabindex=\"0\">\n")
	for _, file := range s.cited {
		whole := full || len(file.text) <= budget
		if whole {
			budget -= len(file.text)
		}
		fmt.Fprintf(w, "<section><h2>%s</h2>\n", html.EscapeString(file.name))
		file.write(w, whole)
		fmt.Fprint(w, "</section>\n")
	}
	fmt.Fprint(w, "</aside>\n")
}

func (f *source) write(w io.Writer, whole bool) {
	last := 0
	for _, line := range engine.Lines(f.text+"\n", engine.Make44) {
		if !whole && !f.citedNear(line.First, line.Last) {
			continue
		}
		for i, markup := range highlight(line) {
			if n := line.First + i; whole || f.citedNear(n, n) {
				if n > last+1 {
					fmt.Fprint(w, "<div class=\"faint\">⋮</div>\n")
				}
				fmt.Fprintf(w, "<div id=\"%s\" data-line=\"%d\"%s>%s</div>\n", f.id(n), n, f.mark(n), markup)
				last = n
			}
		}
	}
}

func (f *source) mark(line int) string {
	if f.cited[line] {
		return ` class="cited"`
	}
	return ""
}

func (f *source) citedNear(first, last int) bool {
	const context = 4
	for n := first - context; n <= last+context; n++ {
		if f.cited[n] {
			return true
		}
	}
	return false
}

// highlight returns the markup of each physical line. Tabs stay tabs.
func highlight(line engine.Line) []string {
	classes := [...]string{
		engine.CommentToken: "faint", engine.KeywordToken: "keyword", engine.NameToken: "strong", engine.OperatorToken: "keyword",
		engine.TargetToken: "strong", engine.ReferenceToken: "value", engine.FunctionToken: "place",
	}
	var markup strings.Builder
	for _, token := range line.Tokens(nil) {
		for physical := range strings.Lines(token.Text) {
			text, ends := strings.CutSuffix(physical, "\n")
			runs := strings.Split(text, "\t")
			for i, run := range runs {
				runs[i] = html.EscapeString(show.Safe(run))
			}
			if text = strings.Join(runs, "\t"); token.Kind != engine.PlainToken {
				text = `<span class="` + classes[token.Kind] + `">` + text + "</span>"
			}
			if markup.WriteString(text); ends {
				markup.WriteByte('\n')
			}
		}
	}
	return strings.Split(markup.String(), "\n")
}
