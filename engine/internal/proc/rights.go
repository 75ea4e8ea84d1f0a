package proc

import (
	"encoding/binary"
	"errors"
	"io"
	"net"
	"os"
	"slices"
	"strings"
	"syscall"
)

// MaxDescriptor bounds the descriptors that one process hands to another.
const MaxDescriptor = 128

// ErrMalformed is the error for a message that Send did not write.
var ErrMalformed = errors.New("malformed message")

// A Message is what one makedb process hands to another over a Unix socket.
type Message struct {
	Fields []string // none holds a NUL
	// Files holds descriptors by number, with nil for those that are closed.
	Files []*os.File
}

// Send writes fields, and those of the descriptors that are open.
func Send(conn *net.UnixConn, fields []string, descriptors []uintptr) error {
	var numbers []byte
	var open []int
	for n, fd := range descriptors[:min(len(descriptors), MaxDescriptor)] {
		if fd != closed {
			numbers, open = append(numbers, byte(n)), append(open, int(fd))
		}
	}
	body := append(numbers, strings.Join(fields, "\x00")...)
	head := binary.BigEndian.AppendUint32([]byte{byte(len(numbers))}, uint32(len(body)))
	_, _, err := conn.WriteMsgUnix(head, syscall.UnixRights(open...), nil)
	if err == nil {
		_, err = conn.Write(body)
	}
	return err
}

// Receive reads a message. It has room for the three standard files at least.
func Receive(conn *net.UnixConn) (Message, error) {
	const largest = 1 << 28
	head, control := make([]byte, 5), make([]byte, syscall.CmsgSpace(4*MaxDescriptor))
	n, controlSize, _, _, err := conn.ReadMsgUnix(head, control)
	if err != nil {
		return Message{}, err
	}
	files, size := rights(control[:controlSize]), int(binary.BigEndian.Uint32(head[1:]))
	if n < len(head) || int(head[0]) != len(files) || size < len(files) || size > largest {
		Message{Files: files}.Close()
		return Message{}, ErrMalformed
	}
	body := make([]byte, size)
	if _, err := io.ReadFull(conn, body); err != nil {
		Message{Files: files}.Close()
		return Message{}, err
	}
	numbers := body[:len(files)]
	m := Message{strings.Split(string(body[len(files):]), "\x00"), make([]*os.File, 1+int(slices.Max(append([]byte{2}, numbers...))))}
	for i, n := range numbers {
		m.Files[n] = files[i]
	}
	return m, nil
}

func rights(control []byte) (files []*os.File) {
	messages, _ := syscall.ParseSocketControlMessage(control) // Receive notices if some are lost
	for i := range messages {
		fds, _ := syscall.ParseUnixRights(&messages[i])
		for _, fd := range fds {
			files = append(files, os.NewFile(uintptr(fd), "received"))
		}
	}
	return files
}

// Close closes the files.
func (m Message) Close() {
	for _, f := range m.Files {
		if f != nil {
			f.Close()
		}
	}
}

// InheritedDescriptors returns, for Send, those that came from the parent process.
func InheritedDescriptors() []uintptr {
	fds := make([]uintptr, MaxDescriptor)
	for fd := range fds {
		if fds[fd] = closed; Inherited(fd) {
			fds[fd] = uintptr(fd)
		}
	}
	return fds
}
