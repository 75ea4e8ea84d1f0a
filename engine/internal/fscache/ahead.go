package fscache

import "sync/atomic"

// An Ahead does a list of independent reads on another core, before they are
// asked for. A result is used only if no file can have changed since the list
// was begun, so it is always what the caller would have found itself.
type Ahead[T any] struct {
	cache      *Cache
	generation int
	fetch      func(i int) T
	slots      []slot[T]
	stopped    atomic.Bool
	done       chan struct{}
}

type slot[T any] struct {
	state atomic.Uint32
	value T
}

const (
	unclaimed = iota
	claimed
	fetched
)

// newAhead starts on a list of n reads, if that many are worth a thread.
func newAhead[T any](c *Cache, n, worthwhile int, fetch func(i int) T) *Ahead[T] {
	a := &Ahead[T]{cache: c, generation: c.generation, fetch: fetch}
	if n >= worthwhile {
		a.slots, a.done = make([]slot[T], n), make(chan struct{})
		go a.run()
	}
	return a
}

func (a *Ahead[T]) run() {
	defer close(a.done)
	for i := 0; i < len(a.slots) && !a.stopped.Load(); i++ {
		if s := &a.slots[i]; s.state.CompareAndSwap(unclaimed, claimed) {
			s.value = a.fetch(i)
			s.state.Store(fetched)
		}
	}
}

// Get returns the i'th result, if it is ready and still good.
func (a *Ahead[T]) Get(i int) (value T, ok bool) {
	if a == nil || i >= len(a.slots) {
		return value, false
	}
	if a.cache.generation != a.generation {
		a.stopped.Store(true)
		return value, false
	}
	s := &a.slots[i]
	if s.state.CompareAndSwap(unclaimed, claimed) || s.state.Load() != fetched {
		return value, false
	}
	return s.value, true
}

// Stop ends the reading, and waits until the root is no longer in use.
func (a *Ahead[T]) Stop() {
	if a != nil && a.done != nil {
		a.stopped.Store(true)
		<-a.done
	}
}

// StatAhead starts finding the times of the named files.
func (c *Cache) StatAhead(names []string) *Ahead[Mtime] {
	const worthwhile = 200
	return newAhead(c, len(names), worthwhile, func(i int) Mtime {
		info, err := c.Root.Stat(names[i])
		if err != nil && !IsAbsent(err) {
			return Unknown // so that the caller meets the error itself
		}
		return info.Mtime
	})
}

// A Reading reads a list of files in order.
type Reading struct {
	*Ahead[contents]
	next int
}

type contents struct {
	text string
	ok   bool
}

// ReadAhead starts reading n files.
func (c *Cache) ReadAhead(n int, name func(i int) string, limit int) *Reading {
	const worthwhile = 16
	return &Reading{Ahead: newAhead(c, n, worthwhile, func(i int) contents {
		text, err := c.Root.ReadPlain(name(i), limit)
		return contents{text, err == nil}
	})}
}

// Next returns the contents of the next file, if they are at hand.
func (r *Reading) Next() (string, bool) {
	if r == nil {
		return "", false
	}
	r.next++
	got, _ := r.Get(r.next - 1)
	return got.text, got.ok
}
