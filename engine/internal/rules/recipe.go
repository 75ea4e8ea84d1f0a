package rules

import (
	"strings"

	"github.com/makedb/makedb/engine/internal/source"
	"github.com/makedb/makedb/engine/internal/syntax"
)

// A Recipe is the commands of a rule.
type Recipe struct {
	Loc     source.Loc
	Written []source.Text // the logical lines, without the first recipe prefix
	Prefix  byte          // .RECIPEPREFIX when it was read

	lines    []Line
	oneShell bool
}

// A Line is one unit of a recipe, expanded at once and run by its own shell.
type Line struct {
	Expr syntax.Expr
	Prefixes
}

// Prefixes are what @, - and + ask for.
type Prefixes struct {
	Silent, IgnoreErrors bool
	Recursive            bool // + or a mention of $(MAKE): it runs even in a dry run
}

// Strip takes the prefixes off the start of text and adds them to p.
func (p *Prefixes) Strip(text string) string {
	for ; text != ""; text = text[1:] {
		switch text[0] {
		case '@':
			p.Silent = true
		case '-':
			p.IgnoreErrors = true
		case '+':
			p.Recursive = true
		case ' ', '\t':
		default:
			return text
		}
	}
	return text
}

// Lines returns the recipe ready to expand: a single line under .ONESHELL.
func (r *Recipe) Lines(parser *syntax.Parser, oneShell bool) []Line {
	if r.lines != nil && r.oneShell == oneShell {
		return r.lines
	}
	texts := r.Written
	if oneShell {
		texts = []source.Text{JoinLines(texts)}
	}
	r.lines, r.oneShell = make([]Line, len(texts)), oneShell
	for i, text := range texts {
		line := &r.lines[i]
		line.Expr = parser.Parse(syntax.JoinInsideReferences(text))
		line.Recursive = strings.Contains(text.S, "$(MAKE)") || strings.Contains(text.S, "${MAKE}")
		line.Strip(text.S)
	}
	return r.lines
}

// JoinLines returns lines as one text with newlines between them.
func JoinLines(lines []source.Text) source.Text {
	parts := make([]source.Text, 0, 2*len(lines))
	for i, line := range lines {
		if i > 0 {
			parts = append(parts, source.Text{S: "\n", Pos: lines[i-1].Add(len(lines[i-1].S))})
		}
		parts = append(parts, line)
	}
	return source.Join(parts...)
}

// LineLoc returns where make says the i'th line is. It counts logical lines
// from the start of the recipe, so it can be short of the true line.
func (r *Recipe) LineLoc(i int) source.Loc {
	return source.Loc{Src: r.Loc.Src, Line: r.Loc.Line + i}
}
