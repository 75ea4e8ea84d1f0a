package fscache

import (
	"slices"
	"strings"
)

// HasWildcard reports whether name has a character that may make it a pattern.
func HasWildcard(name string) bool {
	for i := range len(name) {
		if c := name[i]; c == '*' || c == '?' || c == '[' {
			return true
		}
	}
	return false
}

// Glob returns the existing files that match the shell pattern, sorted by byte.
func (c *Cache) Glob(pattern string) []string {
	if c.OldGlob && !HasWildcard(pattern) {
		if name := c.Unmatched(unescape(pattern)); c.Exists(name) {
			return []string{name}
		}
		return nil
	}
	matches := c.glob(nil, "", pattern)
	slices.Sort(matches)
	return matches
}

// Unmatched returns what becomes of a name that is taken as it stands.
func (c *Cache) Unmatched(name string) string {
	if !c.OldGlob || len(name) < 3 || !strings.HasSuffix(name, "/") {
		return name
	}
	if name = c.Unmatched(name[:len(name)-1]); !strings.HasSuffix(name, "/") && c.Root.IsDir(name) {
		return name + "/"
	}
	return name
}

// glob adds the matches of pattern under dir, which is empty or ends in a slash.
func (c *Cache) glob(matches []string, dir, pattern string) []string {
	if !HasWildcard(pattern) {
		return c.literal(matches, dir+unescape(pattern))
	}
	first, rest, more := strings.Cut(pattern, "/")
	if !HasWildcard(first) {
		return c.glob(matches, dir+unescape(first)+"/", rest)
	}
	parent, _ := Split(dir)
	for _, name := range c.Dir(parent).Names {
		switch {
		case name[0] == '.' && first[0] != '.' && !strings.HasPrefix(first, `\.`), !Match(first, name):
		case !more:
			matches = append(matches, dir+name)
		case rest != "":
			matches = c.glob(matches, dir+name+"/", rest)
		case c.Root.IsDir(dir + name):
			matches = append(matches, dir+name+"/")
		}
	}
	return matches
}

func (c *Cache) literal(matches []string, name string) []string {
	if bare := strings.TrimRight(name, "/"); len(bare) > 1 && len(name) > len(bare) {
		name = name[:len(bare)+1]
	}
	if c.present(name) {
		return append(matches, name)
	}
	// glob(3) lets a slash follow a plain file's name, and drops it.
	if bare, cut := strings.CutSuffix(name, "/"); cut && len(bare) > 1 {
		return c.literal(matches, bare)
	}
	return matches
}

func unescape(s string) string {
	if strings.IndexByte(s, '\\') < 0 {
		return s
	}
	var b strings.Builder
	for i := 0; i < len(s); i++ {
		if s[i] == '\\' && i+1 < len(s) {
			i++
		}
		b.WriteByte(s[i])
	}
	return b.String()
}
