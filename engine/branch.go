package engine

import (
	"iter"

	"github.com/makedb/makedb/engine/internal/read"
)

// A Test is a conditional as make decided it.
type Test struct {
	Keyword string // ifeq, ifneq, ifdef or ifndef
	// Left and Right are the two sides as compared. For ifdef and ifndef they
	// are the variable's name and its unexpanded value.
	Left, Right string
	Taken       bool
	// Skipped holds the lines that have been passed over because of it so far.
	Skipped string
}

// Test returns the test that a Branch event tells of.
func (e Event) Test() Test {
	t := e.test
	if t == nil {
		return Test{}
	}
	skipped, _ := t.Skipped()
	return Test{t.Keyword.String(), t.Left, t.Right, t.Taken, skipped.S}
}

// Cause returns the Branch event because of which a line was skipped. Its test
// was taken if the line is in an else part.
func (e Event) Cause() (Event, bool) {
	if e.Kind != Skipped || e.test == nil {
		return Event{}, false
	}
	return newEvent(e.test.Event()), true
}

// Skips works out again the Skipped events that a Branch event has caused. That
// is far cheaper than to listen for them all.
func (e Event) Skips() []Event {
	if e.Kind != Branch {
		return nil
	}
	var events []Event
	for _, skip := range read.Skipped(e.test) {
		events = append(events, newEvent(skip))
	}
	return events
}

// Branches yields the Branch events so far, whether or not anyone listened.
func (m Make) Branches() iter.Seq[Event] {
	return func(yield func(Event) bool) {
		for t := range m.m.Tests() {
			if !yield(newEvent(t.Event())) {
				return
			}
		}
	}
}
