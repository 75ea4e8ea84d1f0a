package trace

import (
	"time"

	"github.com/makedb/makedb/engine"
)

const profiled = engine.Reference | engine.Expanded | engine.Include | engine.Statement | engine.ReadDone

// A profiler times variables and makefiles by the events at their edges.
type profiler struct {
	*Recorder
	clocks               map[engine.Make]*clock
	variables, makefiles map[string]*Cost
	definitions          map[string]engine.Definition
}

// A clock is what one make is in the middle of.
type clock struct {
	references, files timers
}

// Timers are nested spans of time, outermost first.
type timers struct {
	open   []timer
	active map[*Cost]int // so that recursion counts once in a total
}

type timer struct {
	frame  engine.Frame
	cost   *Cost
	began  time.Time
	nested time.Duration
}

// StartProfile times every reference and statement from now on. [Recorder.Events] changes.
func (r *Recorder) StartProfile() {
	if r.profiler == nil {
		r.profiler = &profiler{r, map[engine.Make]*clock{}, map[string]*Cost{}, map[string]*Cost{}, map[string]engine.Definition{}}
	}
}

func (p *profiler) observe(e engine.Event) {
	if e.Kind&(profiled|engine.Ended) == 0 {
		return
	}
	c := p.clocks[e.Frame.Make()]
	if c == nil {
		c = &clock{timers{active: map[*Cost]int{}}, timers{active: map[*Cost]int{}}}
		p.clocks[e.Frame.Make()] = c
	}
	switch e.Kind {
	case engine.Reference:
		if d := e.Definition(); d.Defined() && d.Origin() != engine.FromAutomatic {
			if p.variables[d.Name()] == nil {
				p.variables[d.Name()], p.definitions[d.Name()] = &Cost{Name: d.Name()}, d
			}
			c.references.start(e.Frame, p.variables[d.Name()])
		}
	case engine.Expanded:
		c.references.stopFrom(e.Frame.Depth())
	case engine.Include:
		name := p.place(e.Frame.Text().PlaceOf(0)).File
		if p.makefiles[name] == nil {
			p.makefiles[name] = &Cost{Name: name}
		}
		c.files.stopFrom(e.Frame.Depth())
		c.files.start(e.Frame, p.makefiles[name])
	case engine.Statement:
		c.files.stopFrom(e.Frame.Depth())
	default:
		c.references.stopFrom(0)
		c.files.stopFrom(0)
	}
}

func (t *timers) start(f engine.Frame, cost *Cost) {
	t.active[cost]++
	t.open = append(t.open, timer{frame: f, cost: cost, began: time.Now()})
}

// stopFrom ends the spans whose frames are at least so deep.
func (t *timers) stopFrom(depth int) {
	for n := len(t.open); n > 0 && t.open[n-1].frame.Depth() >= depth; n-- {
		last := t.open[n-1]
		elapsed := time.Since(last.began)
		if t.open = t.open[:n-1]; n > 1 {
			t.open[n-2].nested += elapsed
		}
		total := elapsed
		if t.active[last.cost]--; t.active[last.cost] > 0 {
			total = 0
		}
		last.cost.add(total, elapsed-last.nested)
	}
}
