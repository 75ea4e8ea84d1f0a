package debug

import (
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
)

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
			if (!given || m == s.stop.Frame.Make()) && (d == forwards || a.Effect != engine.Ignored) {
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
		strings.Contains(m.Frame.Text().String(), "$") && (!unfinished || !within(here.Frame, m.Frame))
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

// MayHaveMissed reports whether the run passed a place where b applies before b
// was added. For references it does not look, as that is slow, and says yes.
func (s *Session) MayHaveMissed(b *Breakpoint) bool {
	if !b.late || b.watchesReferences() {
		return b.late
	}
	for m := range s.run.timeline.from(0, forwards, s.watchedAssignments(forwards)) {
		if s.applies(b, m, true) {
			return true
		}
	}
	return false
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
