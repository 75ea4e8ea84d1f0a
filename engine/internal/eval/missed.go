package eval

import (
	"math"
	"strings"

	"github.com/makedb/makedb/engine/internal/vars"
)

// missed tells of a reference that found no variable, unless that is no news.
// sym is nil for a computed name that was never mentioned.
func (x *Evaluator) missed(sym *vars.Symbol, name string) {
	a := x.top()
	if !x.Wants(Missed) || a.part == nil || a.part.Missed || x.exporting > 0 || sym != nil && sym.Misses == math.MaxUint8 {
		return
	}
	a.part.Missed = x.mode == running
	if sym == nil {
		name = strings.Clone(name)
	} else if x.mode == running {
		sym.Misses++
	}
	x.Emit(Event{Kind: Missed, Time: x.now(), Detail: &Detail{Name: name}})
}
