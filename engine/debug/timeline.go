package debug

import (
	"cmp"
	"iter"
	"slices"
	"sort"
	"strings"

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

// A timeline holds moments in order. It grows by chunks, so that a long run
// never holds two copies of it.
type timeline struct {
	chunks []*[chunkSize]moment
	length int
}

const chunkSize = 1024

func (t *timeline) add(m moment) {
	if t.length%chunkSize == 0 {
		t.chunks = append(t.chunks, new([chunkSize]moment))
	}
	*t.at(t.length) = m
	t.length++
}

func (t *timeline) at(i int) *moment { return &t.chunks[i/chunkSize][i%chunkSize] }

// A direction is +1 for forwards in time and -1 for backwards.
type direction int

const forwards, backwards direction = 1, -1

// beyond reports whether a lies further in the direction than b.
func (d direction) beyond(a, b engine.Time) bool { return cmp.Compare(a, b) == int(d) }

// from yields the moments beyond the given time, together with more of them.
func (t *timeline) from(start engine.Time, d direction, more []moment) iter.Seq[moment] {
	more = slices.DeleteFunc(more, func(m moment) bool { return !d.beyond(m.Time, start) })
	slices.SortFunc(more, func(a, b moment) int { return int(d) * cmp.Compare(a.Time, b.Time) })
	i := sort.Search(t.length, func(i int) bool { return t.at(i).Time > start })
	for d == backwards && i >= 0 && (i == t.length || t.at(i).Time >= start) {
		i--
	}
	return func(yield func(moment) bool) {
		for {
			var m moment
			switch inside := i >= 0 && i < t.length; {
			case len(more) > 0 && (!inside || d.beyond(t.at(i).Time, more[0].Time)):
				m, more = more[0], more[1:]
			case inside:
				m, i = *t.at(i), i+int(d)
			default:
				return
			}
			if !yield(m) {
				return
			}
		}
	}
}

// watchedAssignments returns the past assignments that a watch applies to.
// Going back, the question is what changed a variable, so those that did not are
// left out. So is what other makes were started with, which is no event of theirs.
func (s *Session) watchedAssignments(d direction) []moment {
	watches := slices.DeleteFunc(slices.Clone(s.breakpoints), func(b *Breakpoint) bool { return b.Kind != Watch || b.Disabled })
	if len(watches) == 0 {
		return nil
	}
	watched := func(name string) bool {
		return slices.ContainsFunc(watches, func(b *Breakpoint) bool { return b.names(name) })
	}
	var list []moment
	for _, m := range s.run.makes {
		for _, e := range m.Assignments(watched) {
			a, _ := e.Definition().Assignment()
			given := e.Frame.Kind() == engine.MakeFrame
			if !(given && m != s.stop.Frame.Make()) && !(d == backwards && a.Effect == engine.Ignored) {
				list = append(list, moment{Event: e})
			}
		}
	}
	return list
}

// revisit returns the stop for a moment of the past. Its reason is Stepped if
// there is none to stop there.
func (s *Session) revisit(m moment) Stop {
	stop := m.pastStop()
	if m.Kind&(engine.Reference|engine.Undefined) == 0 || s.anyBreakpoint((*Breakpoint).inDefine) {
		s.check(&stop, m)
	}
	if stop.Reason != Hit && s.mayRefer(m) {
		stop = s.firstReference(m)
	}
	if stop.Reason != Hit && m.isStep() && s.attend(false) {
		stop.Reason = Paused
	}
	return stop
}

func (s *Session) anyBreakpoint(test func(*Breakpoint) bool) bool {
	return slices.ContainsFunc(s.breakpoints, func(b *Breakpoint) bool { return !b.Disabled && test(b) })
}

func (b *Breakpoint) watchesReferences() bool { return b.Kind == ReadWatch || b.Kind == CatchUndefined }

// mayRefer reports whether a line is worth expanding again for its references.
// The one that the run is still at, or in, has not made them all yet.
func (s *Session) mayRefer(m moment) bool {
	here := s.run.here
	unfinished := here.Kind&(engine.Statement|engine.RecipeLine|engine.Reference|engine.Undefined|engine.Call) != 0
	return m.Kind&(engine.Statement|engine.RecipeLine) != 0 && s.anyBreakpoint((*Breakpoint).watchesReferences) &&
		strings.Contains(m.Frame.Text().String(), "$") && !(unfinished && within(here.Frame, m.Frame))
}

// firstReference returns the stop at the first reference in a line that hits a
// breakpoint. It takes the line's place in time, so a line has one at most.
func (s *Session) firstReference(line moment) Stop {
	wanted := func(name string) bool {
		return s.anyBreakpoint(func(b *Breakpoint) bool { return b.watchesReferences() && b.names(name) })
	}
	for e := range line.Frame.References(wanted) {
		e.Time = line.Time
		m := moment{Event: e}
		stop := m.pastStop()
		if s.check(&stop, m); stop.Reason == Hit {
			return stop
		}
	}
	return line.pastStop()
}

// retreat moves the cursor back.
func (s *Session) retreat(motion Motion) Stop {
	var more []moment
	if motion == ReverseContinue {
		more = s.watchedAssignments(backwards)
	}
	earliest := s.stop
	for m := range s.run.timeline.from(s.stop.Event.Time, backwards, more) {
		stop := m.pastStop()
		if motion == ReverseContinue {
			stop = s.revisit(m)
		}
		if stop.Reason != Stepped || motion == Back && m.isStep() {
			s.stop = stop
			return stop
		}
		if m.isStep() {
			earliest = stop
		}
	}
	if earliest.Reason, earliest.Breakpoints = Beginning, nil; earliest.Past {
		s.stop = earliest
	}
	return earliest
}

// replay moves the cursor forward, and reports whether that ends the move. If
// not, the cursor has reached the present and the run is to go on.
func (s *Session) replay(g goal) bool {
	r := s.run
	g.past = true
	for m := range r.timeline.from(s.stop.Event.Time, forwards, s.watchedAssignments(forwards)) {
		if m.Time >= r.here.Time {
			break
		}
		if stop := s.revisit(m); stop.Reason != Stepped || g.reached(m) {
			s.stop = stop
			return true
		}
	}
	s.stop = r.present
	if g.motion != Continue && g.motion != Read || r.present.Reason == Ended || r.present.Reason == Failed {
		return true
	}
	again := r.here.pastStop() // so that the hit is not counted twice
	s.check(&again, r.here)
	return again.Reason == Hit || g.reached(r.here)
}
