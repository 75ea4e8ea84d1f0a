package debug

import (
	"errors"
	"slices"

	"github.com/makedb/makedb/engine"
)

// A Reason says why a session stands where it does.
type Reason uint8

// The reasons.
const (
	Entry     Reason = iota // the run has just begun
	Stepped                 // the motion is complete
	Hit                     // a breakpoint
	Paused                  // by request
	Failed                  // an error, which Event.Err gives
	Beginning               // there is no earlier place to go back to
	Ended                   // the run is over
)

// A Stop is a place where a session stands.
type Stop struct {
	Reason Reason
	// Event is what make is about to do there, or has just done.
	Event engine.Event
	// Frame is the innermost one. At the end of a run that failed it is that of
	// the error. It is not valid if make could not even start.
	Frame engine.Frame
	// Past is set if the run has gone on since.
	Past bool
	// Breakpoints are those that were hit.
	Breakpoints []*Breakpoint
	// Condition is the error in a breakpoint's condition, which counts as true.
	Condition *engine.Error
	// Result is how the run ended, if it has. If a sub-make's error was the
	// cause, Err is that one.
	Result engine.Result
}

// The reasons for which a session refuses a request, and stays where it is.
var (
	ErrEnded       = errors.New("the run has ended")
	ErrPast        = errors.New("the past cannot be changed")
	ErrAlreadyRead = errors.New("the makefiles have been read already")
	ErrCannotSkip  = errors.New("there is nothing here that can be skipped")
	ErrCannotRetry = errors.New("only a failed recipe or a missing file can be tried again")
)

// View returns the view of a frame's scope as of the current stop. In a target's
// frame that is the scope which its recipe will have.
func (s *Session) View(frame engine.Frame) engine.View {
	if s.stop.Past {
		return viewAt(frame, s.stop.Event.Time)
	}
	return viewAt(frame, engine.Now)
}

func viewAt(frame engine.Frame, at engine.Time) engine.View {
	view := frame.View(at)
	if frame.Kind() == engine.TargetFrame {
		return view.For(frame.Target())
	}
	return view
}

// Stack returns the whole way to the stop, innermost frame first, across
// sub-makes. A makefile is stood for by its statement, and a target by its
// recipe line, if one is current.
func (stop Stop) Stack() []engine.Frame {
	var stack []engine.Frame
	inner := engine.MakeFrame
	for f := stop.Frame; f.Valid(); inner, f = f.Kind(), f.Parent() {
		if !standsFor(inner, f.Kind()) {
			stack = append(stack, f)
		}
	}
	return slices.Clip(stack)
}

// standsFor also covers a statement that is read again, within its own frame.
func standsFor(inner, outer engine.FrameKind) bool {
	if inner == engine.StatementFrame {
		return outer == engine.MakefileFrame || outer == engine.StatementFrame
	}
	return inner == engine.RecipeFrame && outer == engine.TargetFrame
}

// PlaceOf returns where the text that a frame works on was written. For a make,
// or a target with no rule, that is the zero Place.
func PlaceOf(f engine.Frame) engine.Place {
	if expands(f) {
		return f.Text().PlaceOf(0)
	}
	return f.Text().Place()
}

func expands(f engine.Frame) bool {
	return f.Kind() == engine.ReferenceFrame || f.Kind() == engine.CallFrame
}

func isEval(f engine.Frame) bool { return f.Kind() == engine.CallFrame && f.Name() == "eval" }

// within reports whether f is outer, or lies inside it.
func within(f, outer engine.Frame) bool {
	for f.Valid() && f.Depth() > outer.Depth() {
		f = f.Parent()
	}
	return f == outer
}

// caller returns the frame that started f's make, which is not valid for the top make.
func caller(f engine.Frame) engine.Frame { return f.Make().Frame().Parent() }
