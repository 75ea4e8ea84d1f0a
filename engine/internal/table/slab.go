package table

import (
	"iter"
	"slices"
	"unsafe"
)

// chunk returns a page's worth of values. It is no more, since a recursive build
// keeps hundreds of last chunks half used.
func chunk[T any]() []T {
	const page, header = 4 << 10, 8 // the allocator's
	return make([]T, (page-header)/unsafe.Sizeof(*new(T)))
}

// A Slab allocates values that live for the whole run.
type Slab[T any] struct{ free []T }

// New returns a pointer to a zero T.
func (s *Slab[T]) New() *T {
	if len(s.free) == 0 {
		s.free = chunk[T]()
	}
	v := &s.free[0]
	s.free = s.free[1:]
	return v
}

// A List is a Slab that can go through what it has handed out.
type List[T any] struct{ chunks [][]T }

// New adds a zero T, which never moves.
func (l *List[T]) New() *T {
	last := len(l.chunks) - 1
	if last < 0 || len(l.chunks[last]) == cap(l.chunks[last]) {
		l.chunks, last = append(l.chunks, chunk[T]()[:0]), last+1
	}
	n := len(l.chunks[last])
	l.chunks[last] = l.chunks[last][:n+1]
	return &l.chunks[last][n]
}

// All yields the values in the order they were added.
func (l *List[T]) All() iter.Seq[*T] {
	return func(yield func(*T) bool) {
		for _, chunk := range l.chunks {
			for i := range chunk {
				if !yield(&chunk[i]) {
					return
				}
			}
		}
	}
}

// Append is append for a list that may grow very long, where doubling copies
// far less than the runtime's small steps.
func Append[T any](list []T, v T) []T {
	if len(list) == cap(list) {
		list = slices.Grow(list, len(list)+1)
	}
	return append(list, v)
}
