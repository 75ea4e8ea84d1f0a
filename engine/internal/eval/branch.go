package eval

import (
	"iter"
	"slices"

	"github.com/makedb/makedb/engine/internal/source"
	"github.com/makedb/makedb/engine/internal/vars"
)

// A Test is a conditional as make decided it. A heavy makefile skips millions
// of lines, so only their extent is kept, to be read again on demand.
type Test struct {
	Frame       *Frame
	Time        vars.Time
	Left, Right string

	src      *source.Source
	from, to uint32
	delay    uint32 // from Time until the first line was skipped

	Keyword TestKeyword
	Taken   bool
	// RecipePrefix starts a recipe line among those skipped. It is 0 outside a rule.
	RecipePrefix byte
}

// A TestKeyword is the directive that made a test.
type TestKeyword uint8

var testKeywords = [...]string{"ifeq", "ifneq", "ifdef", "ifndef"}

// KeywordNamed returns the keyword that is spelt name.
func KeywordNamed(name string) TestKeyword { return TestKeyword(slices.Index(testKeywords[:], name)) }

func (k TestKeyword) String() string { return testKeywords[k] }

// Event returns the Branch event that tells of t.
func (t *Test) Event() Event { return Event{Kind: Branch, Time: t.Time, Frame: t.Frame, Test: t} }

// Skip adds a line to those that are passed over because of t.
func (t *Test) Skip(line source.Text, now vars.Time) {
	if t.src == nil {
		t.src, t.from, t.delay = line.Src, uint32(line.Off), uint32(now-t.Time)
	}
	t.to = uint32(line.Off + len(line.S))
}

// Skipped returns those lines, and when they were passed over.
func (t *Test) Skipped() (source.Text, vars.Time) {
	if t.src == nil {
		return source.Text{}, t.Time
	}
	return t.src.Whole().Slice(int(t.from), int(t.to)), t.Time + vars.Time(t.delay)
}

// Decided tells of a test that has just been made in the current frame. It
// returns the record of it, or nil if the run keeps none.
func (x *Evaluator) Decided(test Test) *Test {
	if !x.keeps() || x.scratch != nil {
		return nil
	}
	t := x.tests.New()
	*t = test
	t.Frame, t.Time = x.Frame(), x.Session.Tick()
	x.Emit(t.Event())
	return t
}

// Tests yields the tests made so far, in order.
func (m *Make) Tests() iter.Seq[*Test] { return m.tests.All() }

// TestsWhere returns those that keep accepts, which several goroutines may call.
func (m *Make) TestsWhere(keep func(*Test) bool) iter.Seq[*Test] {
	return slices.Values(m.tests.Filter(keep))
}
