package update

import (
	"strings"

	"github.com/makedb/makedb/engine/internal/dialect"
	"github.com/makedb/makedb/engine/internal/fscache"
	"github.com/makedb/makedb/engine/internal/rules"
	"github.com/makedb/makedb/engine/internal/source"
	"github.com/makedb/makedb/engine/internal/syntax"
	"github.com/makedb/makedb/engine/internal/words"
)

// A lister gives the prerequisites of a candidate a few at a time, as make
// expands no more of them once one is lacking.
type lister struct {
	candidate
	rest            string // what still awaits its second expansion
	orderOnly, wait bool
	done            bool
}

// more appends the next prerequisites, with the stem filled in.
func (s *searcher) more(links []link, req *request, l *lister) []link {
	var word string
	if word, l.rest = nextWord(l.rest); word != "" {
		return s.expandLinks(links, req, l, word)
	}
	for _, name := range l.rule.Prerequisites {
		links = s.substitute(links, name, l.candidate)
	}
	for _, name := range s.extra {
		links = append(links, link{Name: name, explicit: true, extra: true})
	}
	l.done = true
	return links
}

func (s *searcher) substitute(links []link, name rules.Name, c candidate) []link {
	percent := strings.IndexByte(name.S, '%')
	if percent < 0 {
		return append(links, link{Name: name, explicit: true})
	}
	start := len(s.names)
	s.names = append(append(append(append(s.names, c.dir...), name.S[:percent]...), c.stem...), name.S[percent+1:]...)
	if name.S = rules.Normalize(words.View(s.names[start:])); name.S == "" {
		return links
	}
	if fscache.HasWildcard(name.S) {
		if matches := s.files.Glob(name.S); len(matches) > 0 {
			for _, name.S = range matches {
				links = append(links, link{Name: name})
			}
			return links
		}
	}
	return append(links, link{Name: name})
}

// expandLinks is the second expansion of one word of an implicit rule. The
// directory is put back only on what comes from a word with a %.
func (s *searcher) expandLinks(links []link, req *request, l *lister, word string) []link {
	if req.file == nil {
		req.file = &rules.File{Name: strings.Clone(req.name)}
	}
	explicit, dir := !strings.Contains(word, "%"), ""
	if !explicit {
		dir, word = l.dir, referToStem(word, stemReference(l.candidate))
	}
	stem := l.stem
	if s.Has(dialect.RecipeListInOrder) {
		stem = l.dir + stem
	}
	outer := s.EnterTarget(req.file.CurrentContext(), s.NewAutomatic(req.file, stem, true))
	expanded := expandFor(s.Evaluator, req.file, source.At(word, l.rule.Later.Pos))
	s.Scope = outer
	// The name after the text reveals a | or a .WAIT at its end.
	namer := s.Namer()
	names := namer.Prerequisites(nil, expanded+" end", s.PrerequisiteMode())
	for i, name := range names {
		l.orderOnly, l.wait = l.orderOnly || name.OrderOnly, l.wait || name.Wait
		if i < len(names)-1 {
			links, l.wait = append(links, link{Name: rules.Name{S: dir + name.S, OrderOnly: l.orderOnly, Wait: l.wait}, explicit: explicit}), false
		}
	}
	return links
}

func stemReference(c candidate) string {
	if c.dir != "" {
		return "$(*F)"
	}
	return "$*"
}

// nextWord cuts a word, in which a reference may hold blanks. A | ends one.
func nextWord(text string) (word, rest string) {
	text = words.TrimLeft(text)
	for i := 0; i < len(text); {
		switch c := text[i]; {
		case words.IsBlank(c):
			return text[:i], text[i:]
		case c == '|':
			return text[:i+1], text[i+1:]
		case c == '$':
			i = syntax.SkipReference(text, i)
		default:
			i++
		}
	}
	return text, ""
}
