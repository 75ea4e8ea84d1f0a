package words

import (
	"math/bits"
	"unsafe"
)

// View returns b as a string without copying it. The string is good only for
// as long as those bytes are left alone.
func View(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// Extend returns a + sep + b, with room after it. If roomy is set, a must be the
// result of an Extend, and not have been extended since. As the bytes of a never
// change, a long run of appends copies almost nothing and every shorter value
// stays good.
func Extend(a string, roomy bool, sep, b string) string {
	var buf []byte
	if size := capacity(len(a) + len(sep) + len(b)); roomy && size == capacity(len(a)) {
		buf = unsafe.Slice(unsafe.StringData(a), size)[:len(a)]
	} else {
		buf = append(make([]byte, 0, size), a...)
	}
	return View(append(append(buf, sep...), b...))
}

// capacity rounds n up in the series 1, 2, 3, 4, 6, 8, 12, so that the length of a
// value tells how much room it has.
func capacity(n int) int {
	step := 1 << max(bits.Len(uint(n))-2, 0)
	return (n + step - 1) / step * step
}
