package eval

import (
	"math"
	"strings"

	"github.com/makedb/makedb/engine/internal/vars"
)

// missed tells of a reference that found no variable, unless the run has told of it.
// sym is nil for a computed name that was never mentioned.
func (x *Evaluator) missed(sym *vars.Symbol, name string) {
	a := x.top()
	if !x.Wants(Missed) || a.part == nil || x.exporting > 0 {
		return
	}
	if x.mode == running {
		if a.part.Missed || sym != nil && sym.Misses == math.MaxUint8 {
			return
		}
		if a.part.Missed = true; sym != nil {
			sym.Misses++
		}
	}
	if sym == nil {
		name = strings.Clone(name)
	}
	x.Emit(Event{Kind: Missed, Time: x.now(), Detail: &Detail{Name: name}})
}
