package fscache

import (
	"strings"
	"unicode/utf8"
)

// A census answers for many plain names in one directory at once. Dependency
// files may ask about thousands, mostly missing.
type census struct {
	asked int
	names map[string]bool // true as listed, false in lower case
}

// present is what lstat says of name now.
func (c *Cache) present(name string) bool {
	dir, base := Split(name)
	if names := c.censusOf(dir); names != nil && base != "" {
		if names[base] {
			return true
		}
		// The file system may ignore case, or compose accents.
		var room [128]byte
		folded, plain := fold(room[:0], base)
		if _, similar := names[string(folded)]; plain && !similar {
			return false
		}
	}
	_, err := c.Root.Lstat(name)
	return err == nil
}

// censusOf returns nil until listing the directory is likely to pay.
func (c *Cache) censusOf(dir string) map[string]bool {
	const worthwhile = 64
	s := c.censuses[dir]
	if s == nil {
		s = new(census)
		c.censuses[strings.Clone(dir)] = s
	}
	if s.asked++; s.asked != worthwhile {
		return s.names
	}
	if listed := c.Root.list(dir); listed != nil {
		s.names = make(map[string]bool, 2*len(listed))
		for _, name := range listed {
			folded, _ := fold(nil, name)
			if !s.names[string(folded)] {
				s.names[string(folded)] = false
			}
			s.names[name] = true
		}
	}
	return s.names
}

// fold appends name in lower case, and reports whether it is all ASCII.
func fold(room []byte, name string) (folded []byte, plain bool) {
	plain = true
	for i := range len(name) {
		c := name[i]
		if plain = plain && c < utf8.RuneSelf; 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		room = append(room, c)
	}
	return room, plain
}
