package interp

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/engine/debug"
	"github.com/makedb/makedb/trace/render"
	"github.com/mattn/go-runewidth"
)

func (in *Interpreter) showStack(argument string) error {
	stack := in.Session.Current().Stack()
	most, err := number(strings.TrimPrefix(argument, "full"), len(stack), 1)
	if err != nil {
		return err
	}
	rows := stackRows(stack[:min(most, len(stack))], argument == "" && in.settings.fold)
	widest, digits := 0, len(strconv.Itoa(rows[len(rows)-1].index))
	for _, r := range rows {
		widest = max(widest, runewidth.StringWidth(in.framePlace(stack[r.index])))
	}
	for _, r := range rows {
		switch {
		case r.hidden == 0:
			in.showFrame(r.index, stack[r.index], digits, min(widest, in.width()/2))
		case r.period == 1:
			in.hint("  … that frame %d more times; where %d shows all", r.hidden, len(stack))
		case r.period > 1:
			in.hint("  … those %d frames %d more times; where %d shows all", r.period, r.hidden/r.period, len(stack))
		default:
			in.hint("  … %d more; where %d shows all", r.hidden, len(stack))
		}
	}
	return nil
}

// A stackRow is one frame, or stands for several that are hidden.
type stackRow struct {
	index, hidden int
	period        int // how many of the frames before them they repeat, if they do
}

// stackRows folds a long stack: first what repeats, and then its middle.
func stackRows(stack []engine.Frame, fold bool) []stackRow {
	const short, inner, outer = 20, 25, 10
	fold = fold && len(stack) > short
	var rows []stackRow
	for i := 0; i < len(stack); {
		period, hidden := 1, 0
		if fold {
			period, hidden = repetition(stack[i:])
		}
		for range period {
			rows, i = append(rows, stackRow{index: i}), i+1
		}
		if hidden > 0 {
			rows, i = append(rows, stackRow{i, hidden, period}), i+hidden
		}
	}
	if !fold || len(rows) <= 2*(inner+outer) {
		return rows
	}
	from, to := rows[inner].index, rows[len(rows)-outer].index
	return slices.Replace(rows, inner, len(rows)-outer, stackRow{index: from, hidden: to - from})
}

// repetition finds the shortest round that the stack begins with several times,
// and returns its length and how many frames its repeats take up; or 1 and 0.
func repetition(stack []engine.Frame) (period, hidden int) {
	const longest, fewestRepeats = 20, 3
	same := func(a, b engine.Frame) bool {
		return a.Kind() == b.Kind() && a.Name() == b.Name() && a.Text().String() == b.Text().String()
	}
	for period := 1; period <= longest; period++ {
		n := 0
		for period+n < len(stack) && same(stack[n], stack[period+n]) {
			n++
		}
		if n/period >= fewestRepeats {
			return period, n - n%period
		}
	}
	return 1, 0
}

func (in *Interpreter) framePlace(f engine.Frame) string {
	if p := debug.PlaceOf(f); p.Source != engine.InMake || f.Kind() != engine.MakeFrame && f.Kind() != engine.TargetFrame {
		return render.Safe(in.where(p))
	}
	return ""
}

func (in *Interpreter) showFrame(index int, f engine.Frame, digits, placeWidth int) {
	mark, label := "  ", fmt.Sprintf("#%-*d  ", digits, index)
	if index == in.selected {
		mark = in.arrow()
	}
	place := runewidth.FillRight(in.framePlace(f), placeWidth)
	room := in.width() - len(label) - runewidth.StringWidth(place) - 5
	if in.options.Width == nil {
		room = max(room, 200)
	}
	in.Println(mark + label + in.settings.theme.Faint(place) + "  " + clip(in.DescribeFrame(f), room))
}

// DescribeFrame says what a frame is doing, in one line that is not yet safe.
func (in *Interpreter) DescribeFrame(f engine.Frame) string {
	switch f.Kind() {
	case engine.MakeFrame:
		return in.describeMake(f.Make())
	case engine.MakefileFrame:
		return "makefile " + f.Name()
	case engine.TargetFrame:
		return "target " + f.Name()
	case engine.RecipeFrame:
		return "recipe of " + f.Name() + ": " + oneLine(f.Text().String())
	}
	text := oneLine(f.Text().String())
	if name := f.Definition().Name(); name != "" && !strings.Contains(text, name) {
		return text + ", which is " + name
	}
	return text
}

func shift(direction int) func(*Interpreter, string) error {
	return func(in *Interpreter, argument string) error {
		n, err := number(argument, 1, 1)
		last := len(in.Session.Current().Stack()) - 1
		switch index := max(0, min(in.selected+direction*min(n, last), last)); {
		case err != nil:
			return err
		case index != in.selected:
			return in.selectFrame(strconv.Itoa(index))
		case direction > 0:
			return refusal("This is the outermost frame.")
		}
		return refusal("This is the innermost frame.")
	}
}

func (in *Interpreter) selectFrame(argument string) error {
	stack := in.Session.Current().Stack()
	index, err := number(strings.TrimPrefix(argument, "#"), in.selected, 0)
	if err != nil || index >= len(stack) {
		return fmt.Errorf("The frames are numbered from 0 to %d.", len(stack)-1)
	}
	in.Select(index)
	f := stack[index]
	in.Println(in.settings.theme.Bold(in.wrapped(render.Safe(fmt.Sprintf("#%d  %s", index, in.activity(f))), 0)))
	if f.Kind() != engine.MakeFrame {
		in.showSource(f, false)
	}
	return nil
}
