package words

import "unsafe"

// View returns b as a string without copying it. The string is good only for
// as long as those bytes are left alone.
func View(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// Extend returns a + sep + b, and how many bytes of room follow the result.
// room is what an earlier Extend said of a, and must be used only once. As
// the bytes of a never change, a long run of appends copies almost nothing
// and every shorter value stays good.
func Extend(a string, room int, sep, b string) (string, int) {
	buf := unsafe.Slice(unsafe.StringData(a), len(a)+room)[:len(a)]
	if need := len(a) + len(sep) + len(b); need > cap(buf) {
		buf = append(make([]byte, 0, need+need/2), a...)
	}
	buf = append(append(buf, sep...), b...)
	return View(buf), cap(buf) - len(buf)
}
