// Package console writes make's own messages, in make's wording, and keeps
// them in order with the output of its children.
package console

import (
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/makedb/makedb/engine/internal/source"
)

// A Console is the standard output and error of one make.
type Console struct {
	Stdout, Stderr *Stream
	// Name starts each message: "make", or "make[2]" in a sub-make.
	Name string
	// Directory is announced before the first output, if Announce says so.
	Directory string
	Announce  func() bool
	// Reword adapts a message's format to the dialect.
	Reword func(format string) string
	// Quiet drops what only tells of progress.
	Quiet bool
	// Unbuffered writes every line at once, for somebody who is watching.
	Unbuffered bool
	// Err is the first failure to write to Stdout.
	Err error
	Sync

	pending   []byte // for Stdout; a dry run would otherwise spend its time in write(2)
	announced bool
}

const flushSize = 32 << 10

// Sprintf formats a message in the dialect's wording, which may be none.
func (c *Console) Sprintf(format string, args ...any) string {
	if format = c.Reword(format); format == "" {
		return ""
	}
	return fmt.Sprintf(format, args...)
}

// Line writes text and a newline to standard output.
func (c *Console) Line(text string) {
	c.Start()
	if c.Current != nil {
		c.Current.print(c.Current.Out, text+"\n")
		return
	}
	c.pending = append(append(c.pending, text...), '\n')
	if c.Unbuffered || len(c.pending) >= flushSize {
		c.Flush()
	}
}

// Raw writes text to standard output without announcing the directory.
func (c *Console) Raw(text string) {
	c.pending = append(c.pending, text...)
	if c.Unbuffered || len(c.pending) >= flushSize {
		c.Flush()
	}
}

// Debug writes a line of debugging output.
func (c *Console) Debug(indent int, format string, args ...any) {
	if message := c.Sprintf(format, args...); message != "" {
		c.Raw(strings.Repeat(" ", indent) + message + "\n")
	}
}

// Message tells of progress on standard output.
func (c *Console) Message(format string, args ...any) {
	if !c.Quiet {
		c.Line(c.Name + ": " + c.Sprintf(format, args...))
	}
}

// Error writes a message about loc, which may be unknown, to standard error.
func (c *Console) Error(loc source.Loc, format string, args ...any) {
	if format = c.Reword(format); format != "" {
		c.Complain(c.Prefix(loc) + fmt.Sprintf(format, args...) + "\n")
	}
}

// Prefix returns the start of a message about loc.
func (c *Console) Prefix(loc source.Loc) string {
	if loc.Known() {
		return loc.String() + ": "
	}
	return c.Name + ": "
}

// Complain writes text to standard error.
func (c *Console) Complain(text string) {
	c.Start()
	if c.Current != nil {
		c.Current.print(c.Current.Err, text)
		return
	}
	c.Flush()
	_, _ = c.Stderr.Write([]byte(text)) // there is nowhere left to report it
}

// Flush writes what is pending. It must come before anything else may write.
func (c *Console) Flush() {
	if len(c.pending) == 0 {
		return
	}
	if _, err := c.Stdout.Write(c.pending); err != nil && c.Err == nil {
		c.Err = err
	}
	c.pending = c.pending[:0]
}

// Settle waits for the output of children to be passed on.
func (c *Console) Settle() {
	c.Stdout.Settle()
	c.Stderr.Settle()
}

// Start is called before anything is written, by make or by a child.
func (c *Console) Start() {
	if !c.announced && !c.Bracketed && c.announce("Entering") {
		c.announced = true
	}
}

// Close ends the output.
func (c *Console) Close() {
	if c.announced {
		c.announced = false
		c.Raw(c.directoryLine("Leaving"))
	}
	c.Flush()
	c.Settle()
}

func (c *Console) announce(verb string) bool {
	if c.Quiet || !c.Announce() {
		return false
	}
	c.Raw(c.directoryLine(verb))
	return true
}

func (c *Console) directoryLine(verb string) string {
	line := c.Name + ": " + c.Sprintf("%s directory '%s'\n", verb, c.Directory)
	if c.Commented {
		return "# " + line
	}
	return line
}

// Files returns where a child started now should write.
func (c *Console) Files() (stdout, stderr *os.File) {
	if c.Current != nil {
		return c.Current.Out, c.Current.Err
	}
	return c.Stdout.File, c.Stderr.File
}

// terminalName is ttyname(3) where /proc tells it, and make's fallback elsewhere.
func terminalName(fd uintptr) string {
	name, err := os.Readlink("/proc/self/fd/" + strconv.Itoa(int(fd)))
	if err != nil || !strings.HasPrefix(name, "/dev/") {
		return "true"
	}
	return name
}
