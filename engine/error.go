package engine

import "github.com/makedb/makedb/engine/internal/eval"

// An ErrorKind sorts errors.
type ErrorKind = eval.ErrorKind

// The kinds of error.
const (
	OtherError      = eval.OtherError
	SyntaxError     = eval.SyntaxError
	UserError       = eval.UserError // $(error)
	SelfReference   = eval.SelfReference
	Runaway         = eval.Runaway // one of the Limits was passed
	MissingRule     = eval.MissingRule
	MissingMakefile = eval.MissingMakefile
	RecipeFailed    = eval.RecipeFailed
	Interrupted     = eval.Interrupted // by a signal, Quit or Pause
	NoGoal          = eval.NoGoal      // there is no target to make
)

// An Error is one of make's.
type Error struct {
	Kind    ErrorKind
	Message string  // in make's words
	Place   Place   // where make says it is, if anywhere
	Frame   Frame   // where it arose; valid only in an observed run
	Target  string  // the target concerned, if any
	Cycle   []Frame // for SelfReference and Runaway, the references that repeat
}

func newError(err *eval.Error) *Error {
	if err == nil {
		return nil
	}
	e := &Error{Kind: err.Kind, Message: err.Message, Place: placeOfLoc(err.Loc), Frame: Frame{err.Frame}}
	if err.File != nil {
		e.Target = err.File.Name
	}
	for _, f := range err.Cycle {
		e.Cycle = append(e.Cycle, Frame{f})
	}
	return e
}

// Error returns the message, after its place if it has one.
func (e *Error) Error() string {
	if e.Place.Source == InFile {
		return e.Place.String() + ": " + e.Message
	}
	return e.Message
}
