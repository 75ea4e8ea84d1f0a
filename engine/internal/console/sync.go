package console

import (
	"io"
	"os"

	"golang.org/x/sys/unix"
)

// Sync is the state of --output-sync.
type Sync struct {
	// Current takes all output for now; nil means none is held back.
	Current *Capture
	// Bracketed announces the directory around each block instead of once.
	Bracketed bool
	// Commented makes the announcements comments, for -p.
	Commented bool
	// Mutex is locked while a block is written; every sub-make shares it.
	Mutex *os.File
}

// A Capture holds output back in temporary files. Out and Err are the same
// file when the real streams are.
type Capture struct {
	Out, Err *os.File
}

// NewCapture returns a Capture whose files come from create.
func (c *Console) NewCapture(create func() (*os.File, error)) (*Capture, error) {
	out, err := create()
	if err != nil {
		return nil, err
	}
	if c.Stdout.Is(c.Stderr.File) {
		return &Capture{out, out}, nil
	}
	errs, err := create()
	if err != nil {
		out.Close()
		return nil, err
	}
	return &Capture{out, errs}, nil
}

func (*Capture) print(f *os.File, text string) {
	_, _ = f.WriteString(text) // a full disk loses the text, as it does a child's
}

// Dump writes what capture holds as one block, and empties it.
func (c *Console) Dump(capture *Capture) {
	if capture == nil || size(capture.Out)+size(capture.Err) == 0 {
		return
	}
	c.Flush()
	c.lock(unix.F_WRLCK)
	defer c.lock(unix.F_UNLCK)
	announced := c.Bracketed && c.announce("Entering")
	c.Flush()
	pour(capture.Out, c.Stdout)
	pour(capture.Err, c.Stderr)
	if announced {
		c.announce("Leaving")
		c.Flush()
	}
}

// Release dumps capture and closes its files.
func (c *Console) Release(capture *Capture) {
	if capture == nil {
		return
	}
	c.Dump(capture)
	capture.Out.Close()
	capture.Err.Close()
	if c.Current == capture {
		c.Current = nil
	}
}

func (c *Console) lock(kind int16) {
	if c.Mutex != nil {
		// Without the lock the block is still written, only less neatly.
		_ = unix.FcntlFlock(c.Mutex.Fd(), unix.F_SETLKW, &unix.Flock_t{Type: kind, Len: 1})
	}
}

func size(f *os.File) int64 {
	n, _ := f.Seek(0, io.SeekEnd) // 0 if it cannot be told
	return n
}

func pour(f *os.File, to *Stream) {
	// Nothing can be done about output that cannot be moved.
	_, _ = io.Copy(to, io.NewSectionReader(f, 0, size(f)))
	_ = f.Truncate(0)
	_, _ = f.Seek(0, io.SeekStart)
}
