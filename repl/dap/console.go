package dap

import (
	"errors"
	"os/exec"
	"strings"
	"syscall"
	"time"

	protocol "github.com/google/go-dap"
	"github.com/makedb/makedb/engine/debug"
)

// A console is where the prompt's interpreter writes. What a command says is
// its result, until it moves the run: from then on it goes out as events, in
// order with what the run prints.
type console struct {
	events     *output
	result     *strings.Builder // nil if nothing is being collected
	complaints strings.Builder
	frameID    int // that the last command came with
}

func (c *console) Write(p []byte) (int, error) {
	if c.result != nil {
		return c.result.Write(p)
	}
	return c.events.Write(p)
}

// take stops collecting, and returns what there is.
func (c *console) take() string {
	if c.result == nil {
		return ""
	}
	text := c.result.String()
	c.result = nil
	return text
}

func (c *console) spill() { _, _ = c.events.Write([]byte(c.take())) } // an output never fails

// selectFrame follows the editor's choice of frame when that changes, so that up
// and down hold until then.
func (s *server) selectFrame(id int) error {
	index, err := s.references.frame(id)
	if err == nil && id != s.console.frameID {
		s.prompt.Select(index)
		s.console.frameID = id
	}
	return err
}

// command carries out what was typed into the debug console.
func (s *server) command(a protocol.EvaluateArguments) (body, error) {
	if err := s.selectFrame(a.FrameId); err != nil {
		return nil, err
	}
	c, before := s.console, s.prompt.View().Time()
	c.result = &strings.Builder{}
	c.complaints.Reset()
	s.feed(a.Expression)
	s.afterwards = func() {
		s.forgetDeleted()
		switch stop := s.prompt.Session.Current(); {
		case s.prompt.Done():
			s.terminate()
		case s.phase != running:
			if s.prompt.View().Time() != before {
				s.invalidate()
			}
		case stop.Reason == debug.Ended || !s.inbox.ending():
			s.announce(stop)
		}
	}
	if c.complaints.Len() > 0 {
		c.spill()
		return nil, errors.New(strings.TrimSuffix(c.complaints.String(), "\n"))
	}
	return protocol.EvaluateResponseBody{Result: strings.TrimSuffix(c.take(), "\n")}, nil
}

// feed takes text as complete, since an editor sends all its lines at once.
func (s *server) feed(text string) {
	for line := range strings.Lines(text) {
		if s.prompt.Feed(strings.TrimSuffix(line, "\n")); s.inbox.abandoned() {
			s.prompt.Cancel()
			return
		}
	}
	s.prompt.Flush()
}

// leaveByConsole tells the client if a command has left the stop.
func (s *server) leaveByConsole() {
	if s.phase == stopped {
		s.console.spill()
		s.continued()
		s.setRunning()
	}
}

// movedByConsole covers the moves in the past, for which the run does not resume.
func (s *server) movedByConsole(debug.Stop) { s.leaveByConsole() }

// runProgram runs the console's shell command, which pause and cancel kill.
func (s *server) runProgram(command *exec.Cmd) error {
	s.console.spill()
	command.Stdout, command.Stderr = s.stdout, s.stderr
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.WaitDelay = time.Second // for a child that it leaves with the streams open
	if err := command.Start(); err != nil {
		return err
	}
	s.inbox.onAbort(func() { _ = syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }) // an error means that it is gone
	defer s.inbox.onAbort(nil)
	if err := command.Wait(); !errors.Is(err, exec.ErrWaitDelay) {
		return err
	}
	return nil
}

// A completion is a [protocol.CompletionItem] whose start may be 0.
type completion struct {
	protocol.CompletionItem
	Start int `json:"start"`
}

type completions struct {
	Targets []completion `json:"targets"`
}

func (s *server) complete(a protocol.CompletionsArguments) (body, error) {
	if err := s.selectFrame(a.FrameId); err != nil {
		return nil, err
	}
	lines := strings.Split(a.Text, "\n")
	line := lines[min(max(a.Line-s.firstLine(), 0), len(lines)-1)]
	before := firstUnits(line, a.Column-s.firstColumn())
	word, candidates := s.prompt.Complete(before)
	targets := make([]completion, len(candidates))
	for i, text := range candidates {
		label := strings.TrimRight(text, " )}")
		if strings.HasPrefix(line[len(before):], text[len(label):]) {
			text = label // the editor has closed the bracket
		}
		item := protocol.CompletionItem{Label: label, Text: text, Length: units(word)}
		targets[i] = completion{item, units(before) - units(word) + s.firstColumn()}
	}
	return completions{targets}, nil
}
