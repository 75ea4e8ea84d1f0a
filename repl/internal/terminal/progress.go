package terminal

import (
	"fmt"
	"syscall"
	"time"

	"github.com/mattn/go-runewidth"
	"golang.org/x/sys/unix"
)

// Progress shows a line at the foot of the screen from a second on, until done
// is called. Recipes write to the terminal directly, so that row is taken out
// of the part that scrolls: nothing they print can run into it.
func (s *Screen) Progress(text func(elapsed time.Duration) string) (done func()) {
	const patience, interval = time.Second, 250 * time.Millisecond
	began, stop, stopped := time.Now(), make(chan struct{}), make(chan struct{})
	timer := time.AfterFunc(patience, func() {
		defer close(stopped)
		f := footer{Screen: s}
		defer f.release()
		for {
			f.draw(text(time.Since(began)))
			select {
			case <-stop:
				return
			case <-time.After(interval):
			}
		}
	})
	return func() {
		if close(stop); !timer.Stop() {
			<-stopped
		}
	}
}

// A footer is the last row of the screen.
type footer struct {
	*Screen
	columns, rows int // of the screen when the row was taken, or 0
}

// Saving and restoring the cursor goes round everything, as to set the part that scrolls moves it.
const save, restore = "\x1b7", "\x1b8"

func (f *footer) draw(text string) {
	// A recipe that has been lent the terminal may be drawing on all of it.
	group, err := unix.IoctlGetInt(int(f.file.Fd()), unix.TIOCGPGRP)
	columns, rows := Size(f.file)
	if err == nil && group != syscall.Getpgrp() || rows < 3 {
		f.release()
		return
	}
	take := ""
	if columns != f.columns || rows != f.rows {
		// Going down and up again makes sure that the cursor is above the last row.
		take, f.columns, f.rows = fmt.Sprintf("\x1bD\x1b[A%s\x1b[1;%dr%s", save, rows-1, restore), columns, rows
	}
	fmt.Fprintf(f.file, "%s%s\x1b[%d;1H\x1b[2K%s%s", take, save, rows, runewidth.Truncate(text, columns-1, "…"), restore)
}

func (f *footer) release() {
	if f.rows > 0 {
		fmt.Fprintf(f.file, "%s\x1b[r\x1b[%d;1H\x1b[2K%s", save, f.rows, restore)
		f.columns, f.rows = 0, 0
	}
}
