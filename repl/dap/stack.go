package dap

import (
	"cmp"
	"slices"
	"strings"

	protocol "github.com/google/go-dap"
	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/engine/debug"
	"github.com/makedb/makedb/trace/render"
)

func (s *server) stackTrace(a protocol.StackTraceArguments) (body, error) {
	const most = 1000 // unless asked for: a runaway leaves 100,000
	stack := s.references.stack
	from, to := page(len(stack), a.StartFrame, cmp.Or(max(a.Levels, 0), most))
	frames := make([]protocol.StackFrame, 0, to-from)
	known := map[[2]string]*protocol.Source{}
	for i := from; i < to; i++ {
		f := stack[i]
		frame := protocol.StackFrame{Id: s.references.frameID(i), Name: render.Safe(clipTo(s.prompt.DescribeFrame(f), 200))}
		p := debug.PlaceOf(f)
		if i == 0 && p.Contents() == "" {
			p = s.standIn(&frame)
		}
		if i > 0 && p.Contents() == "" {
			frame.PresentationHint, p = "subtle", firstMakefile(f)
		}
		if p.Contents() != "" {
			key := [2]string{p.Path, p.Contents()}
			if known[key] == nil {
				known[key] = s.sourceOf(p)
			}
			frame.Source = known[key]
			frame.Line, frame.Column = s.position(p)
			s.markExpansion(&frame, f, p)
		}
		frames = append(frames, frame)
	}
	return protocol.StackTraceResponseBody{StackFrames: frames, TotalFrames: len(stack)}, nil
}

// standIn finds a place for an innermost frame that has none, as an editor has
// to show some line: the end of the makefile that has been read, or else the
// nearest line that led here.
func (s *server) standIn(frame *protocol.StackFrame) engine.Place {
	stop := s.prompt.Session.Current()
	if stop.Event.Kind == engine.ReadDone {
		frame.Name = "end of the read phase"
	} else if i := slices.IndexFunc(s.references.stack, func(f engine.Frame) bool { return debug.PlaceOf(f).Source == engine.InFile }); i >= 0 {
		return debug.PlaceOf(s.references.stack[i])
	}
	for _, file := range slices.Backward(stop.Frame.Make().Makefiles()) {
		if text := strings.TrimRight(file.Text.String(), "\r\n"); text != "" && file.Included.Source != engine.InFile {
			return file.Text.PlaceOf(strings.LastIndexByte(text, '\n') + 1)
		}
	}
	return engine.Place{}
}

// firstMakefile gives the frame of a make something to open.
func firstMakefile(f engine.Frame) engine.Place {
	if f.Kind() == engine.MakeFrame {
		for _, file := range f.Make().Makefiles() {
			if file.Found {
				return file.Text.Place()
			}
		}
	}
	return engine.Place{}
}

// markExpansion has the client mark a reference or a call, if it is written in one piece.
func (s *server) markExpansion(frame *protocol.StackFrame, f engine.Frame, start engine.Place) {
	text := f.Text()
	if f.Kind() != engine.ReferenceFrame && f.Kind() != engine.CallFrame || text.String() == "" {
		return
	}
	if last := text.PlaceOf(len(text.String()) - 1); last.Contents() == start.Contents() && last.Offset() > start.Offset() {
		frame.EndLine, frame.EndColumn = s.position(last)
		frame.EndColumn++
	}
}

// page returns the part of a list that a request asks for. A count of 0 means all.
func page(length, start, count int) (from, to int) {
	from = min(max(start, 0), length)
	if count <= 0 {
		return from, length
	}
	return from, from + min(count, length-from)
}
