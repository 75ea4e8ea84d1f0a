package update

import (
	"strings"

	"github.com/makedb/makedb/engine/internal/fscache"
	"github.com/makedb/makedb/engine/internal/rules"
	"github.com/makedb/makedb/engine/internal/source"
	"github.com/makedb/makedb/engine/internal/syntax"
	"github.com/makedb/makedb/engine/internal/words"
)

// prerequisites appends those of a candidate, with its stem filled in.
func (s *searcher) prerequisites(links []link, req *request, c candidate) []link {
	if c.rule.Later.S != "" {
		links = s.expandLinks(links, req, c)
	}
	for _, name := range c.rule.Prerequisites {
		links = s.substitute(links, name, c)
	}
	for _, name := range s.extra {
		links = append(links, link{Name: name, explicit: true, extra: true})
	}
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

// expandLinks is the second expansion of an implicit rule. It goes a word at a
// time, since the directory is put back only on what comes from a word with a %.
func (s *searcher) expandLinks(links []link, req *request, c candidate) []link {
	if req.file == nil {
		req.file = &rules.File{Name: strings.Clone(req.name)}
	}
	outer := s.EnterTarget(req.file.CurrentContext(), s.NewAutomatic(req.file, c.dir+c.stem, true))
	namer, orderOnly, wait := s.Namer(), false, false
	for word, rest := nextWord(c.rule.Later.S); word != ""; word, rest = nextWord(rest) {
		explicit, dir := !strings.Contains(word, "%"), ""
		if !explicit {
			dir, word = c.dir, referToStem(word, stemReference(c))
		}
		expanded := s.String(source.At(word, c.rule.Later.Pos))
		// The name after the text reveals a | or a .WAIT at its end.
		names := namer.Prerequisites(nil, expanded+" end", s.WaitMode())
		for i, name := range names {
			orderOnly, wait = orderOnly || name.OrderOnly, wait || name.Wait
			if i < len(names)-1 {
				links, wait = append(links, link{Name: rules.Name{S: dir + name.S, OrderOnly: orderOnly, Wait: wait}, explicit: explicit}), false
			}
		}
	}
	s.Scope = outer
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
