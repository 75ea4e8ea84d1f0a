package debug

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
)

// A site is the line of one makefile that a breakpoint is on.
type site struct {
	engine.Line
	expands bool // it has a reference or a call
}

func (at *site) holds(p engine.Place) bool {
	return at != nil && p.Line >= at.First && p.Line <= at.Last
}

// findSite returns the first line from the given one on where something happens.
func findSite(text string, line int, d engine.Dialect) *site {
	for _, l := range engine.Lines(text, d) {
		if l.Last >= line && l.Kind != engine.BlankLine && l.Kind != engine.EndLine && strings.TrimSpace(l.Text) != "" {
			return &site{l, strings.Contains(strings.ReplaceAll(l.Text, "$$", ""), "$")}
		}
	}
	return nil
}

// place settles which file and line a new breakpoint means.
func (s *Session) place(b *Breakpoint) error {
	if b.Line < 1 {
		return fmt.Errorf("%d is not a line number", b.Line)
	}
	b.Path = s.FindFile(b.Name)
	var makes []engine.Make
	if s.run != nil {
		makes = s.run.makes
	}
	for _, m := range makes {
		for _, file := range m.Makefiles() {
			if p := file.Text.Place(); file.Found && b.sites[p.Path] == nil {
				b.locate(p, m.Dialect())
			}
		}
	}
	text, err := os.ReadFile(b.Path)
	if err != nil {
		return nil // it may yet be made, or be read from another directory
	}
	at := findSite(string(text), b.Line, s.options.Engine.Dialect)
	if at == nil {
		return fmt.Errorf("%s has nothing to stop at from line %d on", filepath.Base(b.Name), b.Line)
	}
	b.Line = at.First
	return nil
}

// FindFile returns the path of the file that name means from the top make's
// directory, the current make's or the session's own; or "".
func (s *Session) FindFile(name string) string {
	dirs := []string{s.options.Engine.Dir}
	if s.run != nil && s.stop.Frame.Valid() && len(s.run.makes) > 0 {
		dirs = []string{s.run.top.Dir(), s.stop.Frame.Make().Dir(), dirs[0]}
	}
	for _, dir := range dirs {
		path := name
		if !filepath.IsAbs(name) {
			path, _ = filepath.Abs(filepath.Join(dir, name)) // if there is no current directory, Stat fails
		}
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			return path
		}
	}
	return ""
}

// locate finds b's line in a makefile, and reports whether it is in that one.
func (b *Breakpoint) locate(file engine.Place, d engine.Dialect) bool {
	path := filepath.Clean(file.Path)
	switch {
	case b.Path == "" && strings.HasSuffix(path, filepath.Join("/", b.Name)):
	case b.Path != "" && (path == b.Path || filepath.Base(path) == filepath.Base(b.Path) && sameFile(file.Path, b.Path)):
	default:
		return false
	}
	b.sites[file.Path] = findSite(file.Contents(), b.Line, d)
	return true
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// Located reports whether a make of this run has read the file that b is in.
func (b *Breakpoint) Located() bool { return len(b.sites) > 0 }

func (b *Breakpoint) covers(p engine.Place) bool { return b.sites[p.Path].holds(p) }

func (b *Breakpoint) anySite(test func(*site) bool) bool {
	for _, at := range b.sites {
		if at != nil && test(at) {
			return true
		}
	}
	return false
}

func (b *Breakpoint) inDefine() bool {
	return b.anySite(func(at *site) bool { return at.Kind == engine.BodyLine })
}

// mayDefine reports whether the variable may be the one whose define b is in.
func (b *Breakpoint) mayDefine(name string) bool {
	return b.anySite(func(at *site) bool { return at.Define == name || strings.Contains(at.Define, "$") })
}

func (b *Breakpoint) lineNeeds() (engine.EventKind, func(string) bool) {
	const lines = engine.Statement | engine.Skipped | engine.Considering | engine.RecipeLine | engine.Running
	switch {
	case len(b.sites) == 0:
		return 0, nil
	case len(b.pending) > 0:
		return lines | engine.Reference | engine.Call, nil
	case b.inDefine():
		return lines | engine.Reference, b.mayDefine
	}
	return lines, nil
}

// onLine reports whether m is where b's line is read, run or expanded, or its
// rule is put to use.
func (s *Session) onLine(b *Breakpoint, m moment, past bool) bool {
	switch m.Kind {
	case engine.Statement, engine.Skipped:
		// To place a line that $(eval) reads takes a replay, so it is put off if it can be.
		if m.Frame.Parent().Kind() != engine.MakefileFrame && !b.inDefine() || !b.covers(PlaceOf(m.Frame)) {
			return false
		}
		if m.Kind == engine.Skipped {
			b.Bypass, _ = m.Cause()
		}
		return m.Kind == engine.Statement
	case engine.Considering:
		if p := PlaceOf(m.Frame); b.covers(p) {
			recipe := m.Frame.Target().Recipe()
			return len(recipe) == 0 || !b.covers(recipe[0].Place()) // or the recipe will stop there
		}
	case engine.RecipeLine:
		return b.inRecipeLine(m.Frame) && (m.opens || hasNoCommand(m))
	case engine.Running:
		return m.opens && b.inRecipeLine(m.Frame)
	case engine.Reference, engine.Call:
		if past {
			return b.inDefine() && b.covers(PlaceOf(m.Frame))
		}
		before := len(b.pending)
		hit := b.inDefine() && b.expanding(m)
		if (before == 0) != (len(b.pending) == 0) {
			s.run.listen()
		}
		return hit
	}
	return false
}

// inRecipeLine allows for .ONESHELL, under which a whole recipe is one line.
func (b *Breakpoint) inRecipeLine(f engine.Frame) bool {
	if t := f.Target(); t.Valid() && t.Traits().OneShell {
		return slices.ContainsFunc(t.Recipe(), func(line engine.Text) bool { return b.covers(line.Place()) })
	}
	return b.covers(PlaceOf(f))
}

// hasNoCommand reports whether a recipe line will leave nothing to stop before.
func hasNoCommand(m moment) bool {
	return strings.Trim(m.View().Expand(m.Frame.Text()).Value, " \t\n@+-") == ""
}

// expanding follows the expansions of the define that b is in, and reports
// whether one has now come to b's line: to its first reference or call, or for a
// line that has none, to the define itself.
func (b *Breakpoint) expanding(m moment) bool {
	b.pending = slices.DeleteFunc(b.pending, func(outer engine.Frame) bool { return !within(m.Frame, outer) })
	hit := len(b.pending) > 0 && b.covers(PlaceOf(m.Frame))
	if hit {
		b.pending = b.pending[:len(b.pending)-1]
	}
	if m.Kind != engine.Reference || !b.mayDefine(m.Name()) {
		return hit
	}
	switch at := b.siteIn(m.Definition()); {
	case at == nil:
	case at.expands:
		b.pending = append(b.pending, m.Frame)
	default:
		return hit || !feedsEval(m.Frame) // then it is hit when it is read
	}
	return hit
}

// siteIn returns b's site if that is part of the variable's value.
func (b *Breakpoint) siteIn(d engine.Definition) *site {
	for _, piece := range d.Pieces() {
		a, _ := piece.Assignment()
		if !a.Define || a.Expanded || a.Text.String() == "" {
			continue
		}
		first, last := a.Text.PlaceOf(0), a.Text.PlaceOf(len(a.Text.String())-1)
		if at := b.sites[first.Path]; at != nil && first.Line <= at.Last && at.First <= last.Line {
			return at
		}
	}
	return nil
}

func feedsEval(f engine.Frame) bool {
	for expands(f) && !isEval(f) {
		f = f.Parent()
	}
	return isEval(f)
}
