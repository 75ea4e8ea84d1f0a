package lint

import (
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
)

// A Log keeps the events of a run from which findings are drawn.
type Log struct {
	variables []string // nil for all
	dialect   engine.Dialect
	records   map[engine.Make]*record
}

// A record is what is kept of one make.
type record struct {
	misses     []engine.Event
	shells     []engine.Event
	statements []engine.Frame // those that may be too new for its dialect
	failures   []*engine.Error
}

// NewLog returns the log for a run in the given dialect. Unless variables is
// nil, it keeps only what may concern those names and % patterns.
func NewLog(variables []string, d engine.Dialect) *Log {
	return &Log{variables, d, map[engine.Make]*record{}}
}

// Events returns the kinds of event that Observe must be given.
func (l *Log) Events() engine.EventKind {
	kinds := engine.Failure | engine.ShellDone
	if l.variables == nil || len(l.variables) > 0 {
		kinds |= engine.Missed
	}
	if l.dialect != engine.Make44 {
		kinds |= engine.Statement
	}
	return kinds
}

// Observe keeps an event if it may matter.
func (l *Log) Observe(e engine.Event) {
	if e.Kind&l.Events() == 0 {
		return
	}
	switch m := e.Frame.Make(); {
	case e.Kind == engine.Failure:
		l.of(m).failures = append(l.of(m).failures, e.Err())
	case e.Kind == engine.ShellDone:
		l.of(m).shells = append(l.of(m).shells, e)
	case e.Kind == engine.Statement && mayBeNewer(e.Frame.Text().String()):
		l.of(m).statements = append(l.of(m).statements, e.Frame)
	case e.Kind == engine.Missed && l.concerns(e):
		l.of(m).misses = append(l.of(m).misses, e)
	}
}

func (l *Log) of(m engine.Make) *record {
	if l.records[m] == nil {
		l.records[m] = new(record)
	}
	return l.records[m]
}

// concerns reports whether a miss is of, like or within a wanted variable.
func (l *Log) concerns(e engine.Event) bool {
	if l.resembles(e.Name()) {
		return true
	}
	letter := len(e.Name()) == 1 && isLetter(e.Name()[0]) // it may be the start of a wanted name
	for f := range outwards(e.Frame) {
		d := f.Definition()
		if l.mentioned(d.Name()) || f.Kind() == engine.StatementFrame && l.mentioned(f.Text().String()) ||
			letter && (l.mentioned(f.Text().String()) || d.Flavor() == engine.Recursive && l.mentioned(d.Value())) {
			return true
		}
	}
	return false
}

func (l *Log) resembles(name string) bool {
	return l.mentioned(name) || slices.ContainsFunc(l.variables, func(wanted string) bool { return slipBetween(name, wanted) != noSlip })
}

func (l *Log) mentioned(text string) bool {
	for _, pattern := range l.variables {
		if prefix, suffix, _ := strings.Cut(pattern, "%"); strings.Contains(text, prefix) && strings.Contains(text, suffix) {
			return true
		}
	}
	return l.variables == nil
}
