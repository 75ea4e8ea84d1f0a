package trace

import "github.com/makedb/makedb/engine"

// A Failure is an error that make met.
type Failure struct {
	Place
	Message string `json:"message"` // in make's words
	// Question is set if the fault is in what was asked, not in the run.
	Question bool `json:"-"`
	// Cycle has, for a variable that refers to itself, each one on the way round.
	Cycle []Link `json:"cycle,omitempty"`
	// Stack has what make was doing, innermost first.
	Stack []Link `json:"stack,omitempty"`
}

// A Link is one step of a chain: a variable, a call, a statement or a target.
type Link struct {
	Name string `json:"name,omitempty"`
	Text string `json:"text,omitempty"`
	Place
}

func (r *Recorder) failure(err *engine.Error) *Failure {
	if err == nil {
		return nil
	}
	f := &Failure{Message: err.Message}
	if err.Place.Source != engine.InMake {
		f.Place = r.place(err.Place)
	}
	for _, frame := range err.Cycle {
		d := frame.Definition()
		f.Cycle = append(f.Cycle, Link{d.Name(), d.Value(), r.placeOf(d)})
	}
	const deepest = 8
	for frame := err.Frame; frame.Valid() && len(f.Cycle) == 0 && len(f.Stack) < deepest; frame = frame.Parent() {
		if kind := frame.Kind(); kind == engine.MakeFrame || kind == engine.MakefileFrame || frame.Text().String() == "" {
			continue
		}
		link := Link{Text: frame.Text().String(), Place: r.place(frame.Text().Place())}
		if link.Exact.Source == engine.AtPrompt {
			break // the line at which the run stands is not at fault
		}
		if n := len(f.Stack); n > 0 && f.Stack[n-1].String() == link.String() {
			f.Stack[n-1] = link // the whole line says more than its part
		} else if link.File != "" {
			f.Stack = append(f.Stack, link)
		}
	}
	return f
}
