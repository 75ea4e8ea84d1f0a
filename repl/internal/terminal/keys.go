package terminal

import (
	"io"
	"os"
	"sync/atomic"
)

// These are from Unicode's private area.
const (
	// deleteKey stands for the Delete key, which readline takes for Ctrl-D, and so
	// on an empty line for the end of input.
	deleteKey = '\uF8FF'
	// pastedTab is a tab in pasted text, which must not complete anything.
	pastedTab = '\uF8FE'
)

// Once asked to, a terminal marks where pasted text begins and ends.
const (
	markPastes, unmarkPastes = "\x1b[?2004h", "\x1b[?2004l"
	pasteBegins, pasteEnds   = "\x1b[200~", "\x1b[201~"
)

// keys reads the terminal for readline. It takes no more than one key at a time,
// so that what is typed ahead for a recipe is left for it.
type keys struct {
	in      *os.File
	ended   atomic.Bool
	pasting bool
}

func (k *keys) Read(p []byte) (int, error) {
	for key := ""; ; {
		var one [1]byte
		if _, err := io.ReadFull(k.in, one[:]); err != nil {
			k.ended.Store(true)
			return 0, io.EOF
		}
		switch key += string(one[:]); key {
		case "\x1b", "\x1b[", "\x1b[1", "\x1b[3", "\x1b[4", "\x1b[2", "\x1b[20", "\x1b[200", "\x1b[201":
			continue
		case pasteBegins, pasteEnds:
			k.pasting, key = key == pasteBegins, ""
			continue
		case "\t":
			if k.pasting {
				key = string(pastedTab)
			}
		case "\x00", "\x1b\x00": // readline takes it for the end of input
			key = ""
			continue
		case "\x1b[3~":
			key = string(deleteKey)
		case "\x1b[1~": // Home and End, as tmux and the Linux console send them
			key = "\x1b[H"
		case "\x1b[4~":
			key = "\x1b[F"
		}
		return copy(p, key), nil
	}
}

// Close leaves the terminal open, as it is the process's.
func (k *keys) Close() error { return nil }
