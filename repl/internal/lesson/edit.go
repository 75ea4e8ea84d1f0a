package lesson

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// An Edit is a change to one line, for a learner who has no editor at hand.
type Edit string

// The edits. Each is the name of its command.
const (
	Change Edit = "change"
	Insert Edit = "insert"
	Drop   Edit = "drop"
)

// Apply makes the edit. Its argument is a line's number and, but for Drop, some
// text. A recipe line that is changed keeps its tab.
func (e Edit) Apply(makefile, argument string) (string, error) {
	lines := strings.Split(strings.TrimSuffix(makefile, "\n"), "\n")
	text := strings.TrimLeft(argument, "0123456789")
	number := strings.TrimSuffix(argument, text)
	if text = strings.TrimLeft(text, " "); strings.HasPrefix(text, "⇥") {
		text = "\t" + strings.TrimPrefix(text, "⇥")
	}
	last := len(lines)
	if e == Insert {
		last++
	}
	n, err := strconv.Atoi(number)
	switch {
	case err != nil || n < 1 || n > last:
		return "", fmt.Errorf("%s needs the number of a line first, from 1 to %d.", e, last)
	case e == Drop:
		lines = slices.Delete(lines, n-1, n)
	case text == "":
		return "", fmt.Errorf("Say what the line is to be: %s %d TEXT", e, n)
	case e == Insert:
		lines = slices.Insert(lines, n-1, text)
	case strings.HasPrefix(lines[n-1], "\t"):
		lines[n-1] = "\t" + strings.TrimPrefix(text, "\t")
	default:
		lines[n-1] = text
	}
	return strings.Join(lines, "\n") + "\n", nil
}

// Solved returns the makefile of a repair, with its fix applied.
func (p Page) Solved() (makefile string, err error) {
	makefile = p.Makefile
	for _, command := range p.Fix {
		edit, argument, _ := strings.Cut(command, " ")
		if makefile, err = Edit(edit).Apply(makefile, argument); err != nil {
			break
		}
	}
	return makefile, err
}
