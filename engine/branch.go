package engine

import (
	"iter"
	"strings"

	"github.com/makedb/makedb/engine/internal/eval"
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
func (m Make) Branches() iter.Seq[Event] { return branchEvents(m.m.Tests()) }

// BranchesSkipping yields those of which has accepts the lines skipped. To be quick
// among a million, it calls has from several goroutines, and before it returns.
func (m Make) BranchesSkipping(has func(text string) bool) iter.Seq[Event] {
	return branchEvents(m.m.TestsWhere(func(t *eval.Test) bool {
		skipped, _ := t.Skipped()
		return skipped.S != "" && has(skipped.S)
	}))
}

// BranchesAsking is like it, for the conditional's text or the name that ifdef was given.
func (m Make) BranchesAsking(has func(text string) bool) iter.Seq[Event] {
	return branchEvents(m.m.TestsWhere(func(t *eval.Test) bool {
		return has(t.Frame.Text.S) || strings.HasSuffix(t.Keyword.String(), "def") && has(t.Left)
	}))
}

func branchEvents(tests iter.Seq[*eval.Test]) iter.Seq[Event] {
	return func(yield func(Event) bool) {
		for t := range tests {
			if !yield(newEvent(t.Event())) {
				return
			}
		}
	}
}
