// Package archive reads the table of contents of an ar archive, so that
// lib.a(member.o) can be a target.
package archive

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path"
	"strconv"
	"strings"
)

// ErrInvalid means that a file is not an archive.
var ErrInvalid = errors.New("not a valid archive")

// A Member is one entry of an archive.
type Member struct {
	Name   string
	Date   int64 // in seconds; 0 in a deterministic archive
	DateAt int64 // where in the archive the date is written
}

// DateWidth is the size of the date field.
const DateWidth = 12

// Split takes apart a name of the form archive(member).
func Split(name string) (archive, member string, ok bool) {
	if len(name) < len("a(m)") || name[len(name)-1] != ')' {
		return "", "", false
	}
	open := strings.IndexByte(name, '(')
	if open < 1 || open == len(name)-2 {
		return "", "", false
	}
	return name[:open], name[open+1 : len(name)-1], true
}

// Find returns the member of the archive at file that name refers to.
func Find(file, name string) (member Member, found bool, err error) {
	members, err := Members(file)
	for _, m := range members {
		if m.Name == name || m.Name == path.Base(name) {
			return m, true, nil
		}
	}
	return Member{}, false, err
}

// Members lists the archive at file, in the GNU or the BSD format.
func Members(file string) ([]Member, error) {
	f, err := os.Open(file)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	const magic = "!<arch>\n"
	r := reader{file: f, offset: int64(len(magic))}
	if r.text(0, r.offset) != magic {
		return nil, ErrInvalid
	}
	var members []Member
	for {
		m, err := r.next()
		if err == io.EOF {
			return members, nil
		}
		if err != nil {
			return members, err
		}
		if m.Name != "" {
			members = append(members, m)
		}
	}
}

type reader struct {
	file      *os.File
	offset    int64
	longNames string
}

func (r *reader) text(offset, size int64) string {
	var b bytes.Buffer
	_, _ = b.ReadFrom(io.NewSectionReader(r.file, offset, size)) // a short text is found out by the caller
	return b.String()
}

// next reads one header. The archive's own tables come back without a name.
func (r *reader) next() (Member, error) {
	const headerSize, nameWidth = 60, 16
	header := r.text(r.offset, headerSize)
	if header == "" {
		return Member{}, io.EOF
	}
	if len(header) < headerSize || header[58:] != "`\n" || number(header[48:58]) < 0 {
		return Member{}, ErrInvalid
	}
	m := Member{Date: number(header[nameWidth : nameWidth+DateWidth]), DateAt: r.offset + nameWidth}
	body, size := r.offset+headerSize, number(header[48:58])
	r.offset = body + size + size%2
	switch name := strings.TrimRight(header[:nameWidth], " "); {
	case name == "//":
		r.longNames = r.text(body, size)
	case name == "/" || name == "/SYM64/":
	case strings.HasPrefix(name, "#1/"):
		m.Name = strings.TrimRight(r.text(body, max(0, number(name[3:]))), "\x00")
	case strings.HasPrefix(name, "/"):
		m.Name, _, _ = strings.Cut(r.longNames[min(max(0, number(name[1:])), int64(len(r.longNames))):], "/\n")
	default:
		m.Name = strings.TrimSuffix(name, "/")
	}
	return m, nil
}

func number(field string) int64 {
	n, _ := strconv.ParseInt(strings.TrimSpace(field), 10, 64) // a blank field is 0
	return n
}
