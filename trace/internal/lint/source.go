package lint

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
)

// A file is a makefile that some make has read.
type file struct {
	name     string
	text     engine.Text
	dialect  engine.Dialect
	rank     int
	garbled  bool // make cannot tell its lines apart, so nothing else is worth saying
	lines    []engine.Line
	physical []string // with their newlines
	starts   []int
	requests []string // the lines with a comment for makedb
}

func (p *pass) collectFiles() {
	for _, m := range p.Makes {
		for _, read := range m.Makefiles() {
			path := read.Name
			if !filepath.IsAbs(path) {
				path = filepath.Join(m.Dir(), path)
			}
			if path = filepath.Clean(path); read.Found && p.byPath[path] == nil {
				f := &file{name: read.Name, text: read.Text, dialect: m.Dialect(), rank: len(p.files)}
				p.byPath[path], p.files = f, append(p.files, f)
			}
		}
	}
}

// fileOf returns the file that a place is in, or else an empty one.
func (p *pass) fileOf(place engine.Place) *file {
	if f := p.byPath[filepath.Clean(place.Path)]; f != nil {
		return f
	}
	return &file{rank: len(p.files)}
}

// listsDependencies reports whether a compiler seems to have written the file.
func (f *file) listsDependencies() bool {
	return oneOf(filepath.Ext(f.name), ".d .P .Po .Plo .cmd") || strings.HasSuffix(f.name, "depend.make")
}

// logical returns the file's logical lines.
func (f *file) logical() []engine.Line {
	if f.lines == nil {
		f.lines = engine.Lines(f.text.String(), f.dialect)
	}
	return f.lines
}

// logicalAt returns the index of the logical line that has the physical one, or -1.
func (f *file) logicalAt(number int) int {
	i, found := slices.BinarySearchFunc(f.logical(), number, func(l engine.Line, number int) int {
		return min(l.Last-number, 0) + max(l.First-number, 0)
	})
	if !found {
		return -1
	}
	return i
}

func (f *file) split() {
	if f.physical != nil {
		return
	}
	offset := 0
	for line := range strings.Lines(f.text.String()) {
		f.physical, f.starts = append(f.physical, line), append(f.starts, offset)
		offset += len(line)
	}
}

// line returns a physical line without its end, or "" if there is none of that number.
func (f *file) line(number int) string {
	if f.split(); number < 1 || number > len(f.physical) {
		return ""
	}
	return strings.TrimRight(f.physical[number-1], "\r\n")
}

func (f *file) count() int {
	f.split()
	return len(f.physical)
}

// at returns the place of a byte of a physical line, counted from 0.
func (f *file) at(number, column int) engine.Place {
	if f.split(); number < 1 || number > len(f.physical) {
		return engine.Place{}
	}
	return f.text.PlaceOf(f.starts[number-1] + column)
}

// wordAt returns the place of a line's first word.
func (f *file) wordAt(number int) engine.Place {
	line := f.line(number)
	return f.at(number, len(line)-len(strings.TrimLeft(line, " \t")))
}

// endOfConditional returns the line of the endif that closes the test on the given line.
func (f *file) endOfConditional(number int) int {
	for depth := 1; depth > 0 && number < f.count(); {
		if number++; opensConditional(f.line(number)) {
			depth++
		} else if firstWord(f.line(number)) == "endif" {
			depth--
		}
	}
	return number
}
