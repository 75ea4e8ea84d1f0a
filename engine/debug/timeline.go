package debug

import (
	"cmp"
	"iter"
	"slices"
	"sort"

	"github.com/makedb/makedb/engine"
)

// kept is the events that the timeline holds, besides those that were stopped
// at. Assignments are in their variables' history, and references are worked
// out again: they would take more memory than all the rest.
const kept = engine.Started | engine.Include | engine.Statement | engine.Eval | engine.Shell | engine.ReadDone |
	engine.Considering | engine.RecipeLine | engine.Running | engine.Failure

// A moment is an event as a place to stop at.
type moment struct {
	engine.Event
	opens   bool // it is the place for its recipe line
	repeats bool // it is the command of a line that has had its place
}

func (m moment) isStep() bool {
	switch m.Kind {
	case engine.Statement:
		return true
	case engine.ReadDone:
		return !m.Frame.Parent().Valid()
	case engine.Considering:
		return m.Frame.Text().String() != "" || m.Frame.Target().Recipe() != nil
	}
	return m.opens || m.Kind == engine.Running && !m.repeats
}

func (m moment) stop(reason Reason) Stop { return Stop{Reason: reason, Event: m.Event, Frame: m.Frame} }

func (m moment) pastStop() Stop {
	return Stop{Reason: Stepped, Event: m.Event, Frame: m.Frame, Past: true}
}

// A timeline holds moments in order. A heavy makefile has millions, so each takes
// half the room of an event, and they are kept in chunks that are never copied.
type timeline struct {
	entries  chunks[entry]
	detailed chunks[moment] // those that are more than a kind, a time and a frame
}

type entry struct {
	frame  engine.Frame
	time   engine.Time
	kind   engine.EventKind
	detail int32 // one more than its index among the detailed, or 0
}

func (e *entry) plain() moment {
	return moment{Event: engine.Event{Kind: e.kind, Time: e.time, Frame: e.frame}}
}

func (t *timeline) add(m moment) {
	e := entry{frame: m.Frame, time: m.Time, kind: m.Kind}
	if e.plain() != m {
		t.detailed.add(m)
		e.detail = int32(t.detailed.length)
	}
	t.entries.add(e)
}

func (t *timeline) at(i int) moment {
	e := t.entries.at(i)
	if e.detail > 0 {
		return *t.detailed.at(int(e.detail) - 1)
	}
	return e.plain()
}

const chunkSize = 512

type chunks[T any] struct {
	list   []*[chunkSize]T
	length int
}

func (c *chunks[T]) add(value T) {
	if c.length%chunkSize == 0 {
		c.list = append(c.list, new([chunkSize]T))
	}
	*c.at(c.length) = value
	c.length++
}

func (c *chunks[T]) at(i int) *T { return &c.list[i/chunkSize][i%chunkSize] }

// A direction is +1 for forwards in time and -1 for backwards.
type direction int

const forwards, backwards direction = 1, -1

// beyond reports whether a lies further in the direction than b.
func (d direction) beyond(a, b engine.Time) bool { return cmp.Compare(a, b) == int(d) }

// from yields the moments beyond the given time, together with more of them.
func (t *timeline) from(start engine.Time, d direction, more []moment) iter.Seq[moment] {
	more = slices.DeleteFunc(more, func(m moment) bool { return !d.beyond(m.Time, start) })
	slices.SortFunc(more, func(a, b moment) int { return int(d) * cmp.Compare(a.Time, b.Time) })
	i := sort.Search(t.entries.length, func(i int) bool { return t.at(i).Time > start })
	for d == backwards && i >= 0 && (i == t.entries.length || t.at(i).Time >= start) {
		i--
	}
	return func(yield func(moment) bool) {
		for {
			var m moment
			switch inside := i >= 0 && i < t.entries.length; {
			case len(more) > 0 && (!inside || d.beyond(t.at(i).Time, more[0].Time)):
				m, more = more[0], more[1:]
			case inside:
				m, i = t.at(i), i+int(d)
			default:
				return
			}
			if !yield(m) {
				return
			}
		}
	}
}
