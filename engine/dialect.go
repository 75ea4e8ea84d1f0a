package engine

import "github.com/makedb/makedb/engine/internal/dialect"

// A Dialect is a version of GNU make. Its String method gives the name by which
// users choose it, and Version the value of MAKE_VERSION.
type Dialect = dialect.Dialect

// The dialects, newest first.
const (
	Make44  = dialect.Make44 // the default
	Make43  = dialect.Make43
	Make381 = dialect.Make381
)
