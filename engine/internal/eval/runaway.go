package eval

import (
	"fmt"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine/internal/source"
	"github.com/makedb/makedb/engine/internal/syntax"
	"github.com/makedb/makedb/engine/internal/vars"
)

// The limits are checked only where the stack or the buffer must grow, so they
// cost nothing until then.

func (x *Evaluator) growStack() {
	limit := x.Session.Limits.Depth
	if len(x.stack) >= limit {
		x.runaway(fmt.Sprintf("expansion nested more than %d deep (--max-depth)", limit))
	}
	x.stack = append(make([]activation, 0, min(2*len(x.stack)+32, limit)), x.stack...)
}

func (x *Evaluator) growBuffer(extra int) {
	need := len(x.buf) + extra
	x.checkSize(need)
	x.buf = append(make([]byte, 0, min(2*need+256, x.Session.Limits.Size)), x.buf...)
}

func (x *Evaluator) checkSize(size int) {
	if limit := x.Session.Limits.Size; size > limit {
		x.runaway(fmt.Sprintf("a value grew beyond %d MB (--max-size)", limit>>20))
	}
}

// runaway ends an expansion that has passed a limit, and names what repeats.
func (x *Evaluator) runaway(problem string) {
	err := &Error{Kind: Runaway, Loc: x.readingLoc(), Message: problem}
	if cycle := x.repeating(); len(cycle) > 0 {
		err.Message += "; this repeats: " + x.describeCycle(cycle)
		err.Cycle = x.framesAt(cycle)
	} else if loc := x.expandingLoc(); loc != err.Loc {
		err.Message += ", in the variable at " + loc.String()
	}
	x.Raise(err)
}

// repeating returns the stack indexes of the last full round of variables.
func (x *Evaluator) repeating() []int {
	var seen []int
	for i := len(x.stack) - 1; i >= 0; i-- {
		a := &x.stack[i]
		if a.def == nil || a.def.Flavor != vars.Recursive {
			continue
		}
		if n := slices.IndexFunc(seen, func(j int) bool { return x.stack[j].def.Var == a.def.Var }); n >= 0 {
			cycle := append(seen[n+1:], i)
			slices.Reverse(cycle)
			return cycle
		}
		const longest = 1000
		if seen = append(seen, i); len(seen) > longest {
			break
		}
	}
	return nil
}

func (x *Evaluator) describeCycle(cycle []int) string {
	var steps []string
	for _, i := range cycle {
		a := &x.stack[i]
		name := a.def.Var.Symbol.Name
		if a.part != nil && a.part.Func == syntax.FuncCall {
			name = "call " + name
		}
		steps = append(steps, fmt.Sprintf("$(%s) at %s", name, a.def.Loc))
	}
	return DescribeCycle(steps)
}

// DescribeCycle joins the steps of a cycle, briefly.
func DescribeCycle(steps []string) string {
	const most = 6
	if len(steps) > most {
		steps = append(steps[:most:most], fmt.Sprintf("%d more", len(steps)-most))
	}
	return strings.Join(steps, " -> ")
}

func (x *Evaluator) framesAt(indexes []int) []*Frame {
	if !x.keeps() {
		return nil
	}
	var frames []*Frame
	for _, i := range indexes {
		if x.stack[i].part != nil {
			frames = append(frames, x.frameAt(i))
		}
	}
	return frames
}

func (x *Evaluator) selfReference(d *vars.Def) {
	loc := d.Loc
	if loc == (source.Loc{}) {
		loc = x.expandingLoc()
	}
	message := x.Console.Sprintf("Recursive variable '%s' references itself (eventually)", d.Var.Symbol.Name)
	x.Raise(&Error{Kind: SelfReference, Loc: loc, Message: message, Cycle: x.framesAt(x.repeating())})
}
