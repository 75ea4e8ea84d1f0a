package render

import (
	"bufio"
	"fmt"
	"io"
	"reflect"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/trace"
)

// JSON writes an answer as one object, with the keys that its fields are tagged
// with. A byte that is not part of valid UTF-8 is written as the lone surrogate
// U+DC00 plus its value, so that none is lost.
//
// Package encoding/json would replace such bytes, and would need every tree in
// memory at once.
func JSON(w io.Writer, answer trace.Answer) error {
	e := encoder{out: bufio.NewWriter(w), fields: map[reflect.Type][]field{}, large: map[engine.Node]bool{}, continued: map[engine.Node]int{}}
	e.value(reflect.ValueOf(answer))
	e.put("\n")
	return e.out.Flush()
}

type encoder struct {
	out       *bufio.Writer
	fields    map[reflect.Type][]field
	depth     int
	first     bool // nothing is in the innermost object or array yet
	nodes     int
	large     map[engine.Node]bool // the big subtrees that have been written
	deep      []trace.Node         // those whose children are left for the end
	continued map[engine.Node]int  // by the first of those children, its index
}

type field struct {
	key       string
	index     int
	embedded  bool
	omitEmpty bool
}

func (e *encoder) put(s string) { _, _ = e.out.WriteString(s) } // Flush reports the error

func (e *encoder) value(v reflect.Value) {
	switch v.Kind() {
	case reflect.String:
		e.string(v.String())
	case reflect.Bool:
		e.put(strconv.FormatBool(v.Bool()))
	case reflect.Pointer:
		e.value(v.Elem())
	case reflect.Slice, reflect.Array:
		e.open("[")
		for i := range v.Len() {
			e.next()
			e.value(v.Index(i))
		}
		e.close("]")
	case reflect.Struct:
		e.open("{")
		if e.members(v); v.Type() == reflect.TypeFor[trace.Node]() {
			n, _ := reflect.TypeAssert[trace.Node](v)
			e.children(n)
		}
		if e.depth == 1 {
			e.continuations()
		}
		e.close("}")
	default:
		e.put(strconv.FormatInt(v.Int(), 10))
	}
}

func (e *encoder) members(v reflect.Value) {
	for _, f := range e.fieldsOf(v.Type()) {
		switch member := v.Field(f.index); {
		case (f.omitEmpty || f.embedded && member.Kind() == reflect.Pointer) && (member.IsZero() || member.Kind() == reflect.Slice && member.Len() == 0):
		case f.embedded:
			e.members(reflect.Indirect(member))
		default:
			e.key(f.key)
			e.value(member)
		}
	}
}

func (e *encoder) fieldsOf(t reflect.Type) []field {
	fields, ok := e.fields[t]
	for i := 0; !ok && i < t.NumField(); i++ {
		f := t.Field(i)
		if key, option, _ := strings.Cut(f.Tag.Get("json"), ","); f.IsExported() && key != "-" {
			fields = append(fields, field{key, i, f.Anonymous, option == "omitempty"})
			e.fields[t] = fields
		}
	}
	return fields
}

// children writes a big subtree only once, since a chain of assignments that each
// use the last one twice would otherwise double the output at every link.
func (e *encoder) children(n trace.Node) {
	const big, deepest = 1000, 800 // Python reads no more than 1,000 levels
	children, _ := n.Children(-1)
	if len(children) > 0 && e.depth > deepest && !e.large[children[0].Exact] {
		if _, ok := e.continued[children[0].Exact]; !ok {
			e.continued[children[0].Exact], e.deep = len(e.deep), append(e.deep, n)
		}
		e.key("continued")
		e.put(strconv.Itoa(e.continued[children[0].Exact]))
		children = nil
	}
	if len(children) > 0 && e.large[children[0].Exact] {
		e.key("repeated")
		e.put("true")
		children = nil
	}
	before := e.nodes
	e.key("children")
	e.value(reflect.ValueOf(children))
	if e.nodes += len(children); e.nodes-before > big {
		e.large[children[0].Exact] = true
	}
}

// continuations writes the children of the nodes that lay too deep.
func (e *encoder) continuations() {
	if len(e.deep) == 0 {
		return
	}
	e.key("continuations")
	e.open("[")
	for i := 0; i < len(e.deep); i++ { //nolint:intrange // writing a node can add to e.deep
		children, _ := e.deep[i].Children(-1)
		e.next()
		e.value(reflect.ValueOf(children))
	}
	e.close("]")
}

func (e *encoder) open(bracket string) {
	e.put(bracket)
	e.depth, e.first = e.depth+1, true
}

func (e *encoder) close(bracket string) {
	if e.depth--; !e.first {
		e.newline()
	}
	e.put(bracket)
	e.first = false
}

func (e *encoder) next() {
	if !e.first {
		e.put(",")
	}
	e.first = false
	e.newline()
}

func (e *encoder) newline() {
	const margin = "\n                                        "
	e.put(margin[:min(1+e.depth, len(margin))])
}

func (e *encoder) key(key string) {
	e.next()
	e.string(key)
	e.put(": ")
}

func (e *encoder) string(s string) {
	e.put(`"`)
	for {
		i := strings.IndexFunc(s, func(c rune) bool {
			return c < ' ' || c == '"' || c == '\\' || c >= 0x7f && c < 0xa0 || c == utf8.RuneError
		})
		if i < 0 {
			break
		}
		c, size := utf8.DecodeRuneInString(s[i:])
		e.put(s[:i])
		switch {
		case c == '"' || c == '\\' || c == '\n' || c == '\t':
			e.put(strconv.Quote(string(c))[1:3])
		case c == utf8.RuneError && size == 1:
			fmt.Fprintf(e.out, `\udc%02x`, s[i])
		default:
			fmt.Fprintf(e.out, `\u%04x`, c)
		}
		s = s[i+size:]
	}
	e.put(s)
	e.put(`"`)
}
