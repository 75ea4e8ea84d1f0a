package terminal

import (
	"fmt"
	"io"
	"os"
	"sync"
	"syscall"
	"time"

	"github.com/mattn/go-runewidth"
	"golang.org/x/sys/unix"
)

// A Screen is a terminal that understands escape sequences.
type Screen struct {
	file *os.File

	mu            sync.Mutex
	columns, rows int // when its last row was taken for progress, or 0
}

// ScreenOf returns nil unless w is a terminal and termName, from TERM, is not dumb.
func ScreenOf(w io.Writer, termName string) *Screen {
	if f, ok := w.(*os.File); ok && IsTerminal(f) && termName != "dumb" {
		return &Screen{file: f}
	}
	return nil
}

// Progress shows a line at the foot of the screen from a second on, until done
// is called. Recipes write to the terminal directly, so that row is taken out
// of the part that scrolls: nothing they print can run into it. A nil Screen
// shows nothing.
func (s *Screen) Progress(text func() string) (done func()) {
	const patience, interval = time.Second, 250 * time.Millisecond
	if s == nil {
		return func() {}
	}
	began, stop, stopped := time.Now(), make(chan struct{}), make(chan struct{})
	timer := time.AfterFunc(patience, func() {
		defer close(stopped)
		defer s.Aside(func() {})
		for {
			s.draw(fmt.Sprintf("[%ds, Ctrl-C stops] %s", int(time.Since(began).Seconds()), text()))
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

// Aside calls f with the line of progress out of the way. s may be nil.
func (s *Screen) Aside(f func()) {
	if s != nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.release()
	}
	f()
}

// Saving and restoring the cursor goes round everything, as to set the part that scrolls moves it.
const save, restore = "\x1b7", "\x1b8"

func (s *Screen) draw(text string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	// A recipe that has been lent the terminal may be drawing on all of it.
	group, err := unix.IoctlGetInt(int(s.file.Fd()), unix.TIOCGPGRP)
	columns, rows := Size(s.file)
	if err == nil && group != syscall.Getpgrp() || rows < 3 {
		s.release()
		return
	}
	take := ""
	if columns != s.columns || rows != s.rows {
		// Going down and up again makes sure that the cursor is above the last row.
		take, s.columns, s.rows = fmt.Sprintf("\x1bD\x1b[A%s\x1b[1;%dr%s", save, rows-1, restore), columns, rows
	}
	fmt.Fprintf(s.file, "%s%s\x1b[%d;1H\x1b[2K%s%s", take, save, rows, runewidth.Truncate(text, columns-1, "…"), restore)
}

func (s *Screen) release() {
	if s.rows > 0 {
		fmt.Fprintf(s.file, "%s\x1b[r\x1b[%d;1H\x1b[2K%s", save, s.rows, restore)
		s.columns, s.rows = 0, 0
	}
}

// Suspend stops this process alone, as Ctrl-Z does, and returns when it is
// continued. Without a shell that has job control, nobody could continue it.
func Suspend() {
	if session, err := unix.Getsid(0); err == nil && session != syscall.Getpgrp() && syscall.Kill(os.Getpid(), syscall.SIGSTOP) == nil {
		time.Sleep(100 * time.Millisecond) // another thread may be the one to get it
	}
}
