package flags

import "strings"

// Debug is a set of the kinds of debugging output.
type Debug uint8

// The kinds.
const (
	Basic Debug = 1 << iota
	Verbose
	Jobs
	Implicit
	Print
	Why
	Makefiles

	all = Basic | Verbose | Jobs | Implicit | Print | Why | Makefiles
)

// DecodeDebug sets f.Debug. It returns the text of a level it does not know.
func (f *Flags) DecodeDebug() (unknown string, ok bool) {
	f.Debug = 0
	if f.DebugAll {
		f.Debug = all
	}
	if f.Trace {
		f.Debug |= Print | Why
	}
	for _, levels := range f.DebugLevels {
		for levels != "" {
			if !f.Debug.add(levels[0]) {
				return levels, false
			}
			i := strings.IndexAny(levels, ", ")
			if i < 0 {
				break
			}
			levels = levels[i+1:]
		}
	}
	f.DebugAll = f.DebugAll && f.Debug != 0
	return "", true
}

func (d *Debug) add(letter byte) bool {
	i := strings.IndexByte("abijmpvwn", letter|0x20)
	if i < 0 {
		return false
	}
	if kinds := [...]Debug{all, Basic, Basic | Implicit, Jobs, Basic | Makefiles, Print, Basic | Verbose, Why, 0}[i]; kinds != 0 {
		*d |= kinds
	} else {
		*d = 0
	}
	return true
}
