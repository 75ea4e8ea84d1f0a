package table

import "github.com/makedb/makedb/engine/internal/words"

// Strings stores small strings that live for the whole run.
type Strings struct {
	// Pool, if set, stores them instead.
	Pool *Pool
	room []byte
}

// Keep returns a copy of s.
func (t *Strings) Keep(s string) string {
	if t.Pool != nil {
		return t.Pool.Keep(s)
	}
	if len(s) > cap(t.room)-len(t.room) {
		t.room = make([]byte, 0, max(len(s), min(2*cap(t.room), 64<<10), 2<<10))
	}
	start := len(t.room)
	t.room = append(t.room, s...)
	return words.View(t.room[start:])
}

// A Pool holds each string once, however many keep it. The zero Pool is empty.
type Pool struct {
	held   map[string]string
	copies Strings
}

// Keep returns the pool's copy of s.
func (p *Pool) Keep(s string) string {
	if held, ok := p.held[s]; ok {
		return held
	}
	return p.add(p.copies.Keep(s))
}

// Share is Keep for a string that needs no copying.
func (p *Pool) Share(s string) string {
	if held, ok := p.held[s]; ok {
		return held
	}
	return p.add(s)
}

func (p *Pool) add(s string) string {
	if p.held == nil {
		p.held = map[string]string{}
	}
	p.held[s] = s
	return s
}
