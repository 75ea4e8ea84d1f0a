package debug

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
)

// A Kind says what a breakpoint stops at.
type Kind uint8

// The kinds of breakpoint. Each comment says what its Name is; all but files and
// expressions may have a % in them. A catch with no Name stops at every event.
const (
	Line           Kind = iota // a makefile, of which it is enough to give the last part
	Target                     // a target, before its prerequisites are made
	Watch                      // a variable, after each assignment
	ReadWatch                  // a variable, before each expansion
	CatchError                 // none
	CatchShell                 // a regular expression for the command of $(shell) or !=
	CatchEval                  // a regular expression for the text to be read
	CatchInclude               // the included makefile
	CatchUndefined             // the variable that a reference does not find
	CatchSubmake               // the directory, relative to the top make's
	CatchCommand               // a regular expression for a recipe's command
)

// A Breakpoint is a request to stop. The fields from Condition to Disabled may
// be changed at any stop.
type Breakpoint struct {
	Kind Kind
	Name string
	Line int // Add moves it on to a line where something happens

	// Condition is makefile text that must expand to more than blanks.
	Condition string
	// HitCondition, if set, is asked about the count of each hit.
	HitCondition func(hits int) bool
	// Log is makefile text to expand and send to Notify instead of stopping.
	Log       string
	Ignore    int // how many more hits to pass over
	Temporary bool
	Disabled  bool

	// The rest is the session's to set. The counts are for the current run.
	ID       int
	Path     string // for Line, the file, unless Name is not known to be one yet
	Hits     int
	Declined int // how often it was reached with its condition false
	// Bypass is the Branch event because of which its line was skipped, if any.
	Bypass engine.Event

	late    bool // it was added after the run had begun
	pattern *regexp.Regexp
	sites   map[string]*site // by the path of each makefile that Name has matched
	// pending holds the expansions of its define that have not come to its line yet.
	pending []engine.Frame
}

// Add adds a breakpoint like b.
func (s *Session) Add(b Breakpoint) (*Breakpoint, error) {
	var err error
	switch b.reset(); {
	case b.Name == "" && b.Kind <= ReadWatch:
		err = errors.New("a breakpoint needs a name")
	case b.Kind == Line:
		err = s.place(&b)
	case b.Kind == CatchShell || b.Kind == CatchEval || b.Kind == CatchCommand:
		if b.pattern, err = regexp.Compile(b.Name); err != nil {
			err = fmt.Errorf("bad regular expression: %w", err)
		}
	}
	if err != nil {
		return nil, err
	}
	s.lastID++
	b.late = s.run != nil && s.run.present.Reason != Entry
	b.ID, s.breakpoints = s.lastID, append(s.breakpoints, &b)
	return &b, nil
}

// Remove removes a breakpoint.
func (s *Session) Remove(b *Breakpoint) {
	s.breakpoints = slices.DeleteFunc(slices.Clone(s.breakpoints), func(other *Breakpoint) bool { return other == b })
}

// Breakpoints returns them in the order they were added.
func (s *Session) Breakpoints() []*Breakpoint { return slices.Clone(s.breakpoints) }

func (b *Breakpoint) reset() {
	b.Hits, b.Declined, b.late, b.Bypass = 0, 0, false, engine.Event{}
	b.sites, b.pending = map[string]*site{}, nil
}

// needs returns the events that b must hear of, and for references whose.
func (b *Breakpoint) needs() (engine.EventKind, func(name string) bool) {
	switch {
	case b.Disabled:
		return 0, nil
	case b.Kind == Line:
		return b.lineNeeds()
	case b.Kind == ReadWatch:
		return engine.Reference, b.names
	}
	return b.Kind.event(), nil
}

func (k Kind) event() engine.EventKind {
	return [...]engine.EventKind{
		Target: engine.Considering, Watch: engine.Assigned, ReadWatch: engine.Reference,
		CatchError: engine.Failure, CatchShell: engine.Shell, CatchEval: engine.Eval, CatchInclude: engine.Include,
		CatchUndefined: engine.Undefined, CatchSubmake: engine.Started, CatchCommand: engine.Running,
	}[k]
}

// names reports whether b's Name stands for the given one.
func (b *Breakpoint) names(name string) bool {
	prefix, suffix, pattern := strings.Cut(b.Name, "%")
	if !pattern {
		return b.Name == name || b.Name == ""
	}
	return len(name) >= len(prefix)+len(suffix) && strings.HasPrefix(name, prefix) && strings.HasSuffix(name, suffix)
}

// namesFile is names for a file of m, which also goes by its path from the top.
func (s *Session) namesFile(b *Breakpoint, m engine.Make, name string) bool {
	if b.names(name) || strings.HasPrefix(b.Name, "./") && b.names("./"+name) {
		return true
	}
	if m.Dir() == s.run.top.Dir() || filepath.IsAbs(name) {
		return false
	}
	path, err := filepath.Rel(s.run.top.Dir(), filepath.Join(m.Dir(), name))
	return err == nil && b.names(path)
}

func (s *Session) applies(b *Breakpoint, m moment, past bool) bool {
	if b.Kind == Line {
		return s.onLine(b, m, past)
	}
	if m.Kind != b.Kind.event() {
		return false
	}
	switch make := m.Frame.Make(); b.Kind {
	case Target:
		return s.namesFile(b, make, m.Frame.Name())
	case Watch:
		a, _ := m.Definition().Assignment()
		return b.names(m.Name()) && a.Effect != engine.Unchanged
	case ReadWatch:
		return b.names(m.Name())
	case CatchUndefined:
		return b.names(m.Name()) && (b.Name != "" || PlaceOf(m.Frame).Source != engine.InMake)
	case CatchInclude:
		return m.Frame.Parent().Kind() == engine.StatementFrame && (s.namesFile(b, make, m.Frame.Name()) || b.names(filepath.Base(m.Frame.Name())))
	case CatchSubmake:
		return caller(m.Frame).Valid() && make.Restarts() == 0 && s.namesFile(b, make, ".")
	}
	return b.pattern == nil || b.pattern.MatchString(m.Text())
}

// check adds to stop the breakpoints that m hits. In the past nothing is
// counted or logged, since that was done when it was the present.
func (s *Session) check(stop *Stop, m moment) {
	for _, b := range s.breakpoints {
		if b.Disabled || !s.applies(b, m, stop.Past) || stop.Past && b.Log != "" {
			continue
		}
		if holds := b.holds(stop); !stop.Past && !s.count(b, m, holds) || !holds {
			continue
		}
		if stop.Reason, stop.Breakpoints = Hit, append(stop.Breakpoints, b); b.Temporary {
			s.Remove(b)
		}
	}
}

func (b *Breakpoint) holds(stop *Stop) bool {
	if b.Condition == "" {
		return true
	}
	result := evaluate(stop.Event, b.Condition)
	if result.Err != nil {
		stop.Condition = result.Err
	}
	return result.Err != nil || strings.TrimSpace(result.Value) != ""
}

// evaluate runs commands only for text that asks for one itself.
func evaluate(e engine.Event, text string) engine.Expansion {
	view := viewAt(e.Frame, e.Time)
	if strings.Contains(text, "$(shell") || strings.Contains(text, "${shell") {
		view = view.WithShell()
	}
	return view.Expand(engine.Typed(text))
}

// count notes that b was reached, and reports whether that is to stop the run.
func (s *Session) count(b *Breakpoint, m moment, holds bool) bool {
	if !holds {
		b.Declined++
		return false
	}
	switch b.Hits++; {
	case b.Ignore > 0:
		b.Ignore--
	case b.HitCondition != nil && !b.HitCondition(b.Hits):
	case b.Log == "":
		return true
	default:
		result := evaluate(m.Event, b.Log)
		if result.Err != nil {
			result.Value = result.Err.Error()
		}
		s.run.notify(result.Value)
	}
	return false
}
