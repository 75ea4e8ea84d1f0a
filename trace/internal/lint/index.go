package lint

import "strings"

// An index says how each word is used in the text of the makefiles. Unlike the
// run, it takes in comments, branches not taken and recipes that nobody needed.
type index map[string]*usage

type usage struct {
	read      int // as $(word), outside a conditional
	tested    int // in a conditional
	assigned  int
	mentioned int // in any other way, as in a comment
	// glued is the first reference that runs on into more of a word, as in $(word)/bin.
	glued spot
}

func (u usage) uses() int { return u.read + u.tested }

type spot struct {
	file   *file
	offset int
}

// usageOf returns how a word is used, which may be not at all.
func (p *pass) usageOf(word string) usage {
	if u := p.index()[word]; u != nil {
		return *u
	}
	return usage{}
}

func (p *pass) index() index {
	if p.words == nil {
		p.words = index{}
		for _, f := range p.files {
			if !f.listsDependencies() {
				p.words.add(f)
			}
		}
	}
	return p.words
}

func (x index) add(f *file) {
	offset := 0
	for line := range strings.Lines(f.text.String()) {
		comment, testing := strings.HasPrefix(strings.TrimLeft(line, " \t"), "#"), isTest(line)
		for i := 0; i < len(line); i++ {
			word := leadingName(line[i:])
			if word == "" {
				continue
			}
			before, after := line[:i], line[i+len(word):]
			if comment {
				x.of(strings.TrimRight(word, ".")).mentioned++
			} else if !strings.HasSuffix(before, "/") {
				x.of(word).note(before, after, testing, spot{f, offset + i - len("$(")})
			}
			i += len(word)
		}
		offset += len(line)
	}
}

func (x index) of(word string) *usage {
	u := x[word]
	if u == nil {
		u = new(usage)
		x[word] = u
	}
	return u
}

// note counts one use of a word, given the text on either side of it.
func (u *usage) note(before, after string, testing bool, at spot) {
	reference := strings.HasSuffix(before, "$(") || strings.HasSuffix(before, "${")
	switch {
	case testing && (reference || strings.HasSuffix(strings.TrimRight(before, " \t"), "def")):
		u.tested++
	case reference || strings.HasSuffix(before, "call "):
		if u.read++; reference && u.glued.file == nil && len(after) > 2 && strings.IndexByte(")}", after[0]) >= 0 && (after[1] == '/' || isName(after[1])) {
			u.glued = at
		}
	case strings.HasPrefix(strings.TrimLeft(strings.TrimLeft(after, " \t"), ":+?!"), "=") || strings.HasSuffix(before, "define "):
		u.assigned++
	case strings.HasSuffix(before, "foreach "):
		u.assigned++
		u.read++
	case !strings.HasSuffix(before, "$") || strings.HasSuffix(before, "$$"):
		u.mentioned++
	}
}
