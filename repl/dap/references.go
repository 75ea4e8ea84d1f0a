package dap

import (
	"errors"
	"math"

	"github.com/makedb/makedb/engine"
)

// references has what the client knows by number. Those numbers hold for one
// stop. The next stop goes on counting, so that a late request is refused and
// not answered about something else.
type references struct {
	base    int // the frames come after it, and the folders after them
	stack   []engine.Frame
	folders []folder
}

// A folder is something that the client can open.
type folder struct {
	list func() list
	// scope is set if the entries are make's variables, as that frame sees them.
	scope engine.Frame
}

var errStale = errors.New("That belongs to an earlier stop, or to none.")

func (r *references) expire() {
	if r.base += len(r.stack) + len(r.folders); r.base > math.MaxInt32/2 {
		r.base = 0 // the protocol has 31 bits
	}
	r.stack, r.folders = nil, nil
}

func (r *references) stand(stack []engine.Frame) {
	r.expire()
	r.stack = stack
}

func (r *references) frameID(index int) int { return r.base + 1 + index }

// frame returns the index of a frame in the stack. With no ID it is the innermost.
func (r *references) frame(id int) (int, error) {
	switch index := id - r.frameID(0); {
	case id == 0:
		return 0, nil
	case index >= 0 && index < len(r.stack):
		return index, nil
	}
	return 0, errStale
}

func (r *references) add(f folder) int {
	r.folders = append(r.folders, f)
	return r.base + len(r.stack) + len(r.folders)
}

func (r *references) folder(id int) (folder, error) {
	if index := id - r.frameID(len(r.stack)); index >= 0 && index < len(r.folders) {
		return r.folders[index], nil
	}
	return folder{}, errStale
}
