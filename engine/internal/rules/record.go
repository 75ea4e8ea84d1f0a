package rules

import (
	"github.com/makedb/makedb/engine/internal/fscache"
	"github.com/makedb/makedb/engine/internal/vars"
)

// A Record is what a watched run keeps about a file, to explain it later.
type Record struct {
	Rules      []*Rule     // the explicit rules that name it as a target
	Implicit   *Pattern    // the implicit rule that was chosen
	Candidates []Candidate // the implicit rules that were passed over
	Chained    bool        // it was brought in as a link in a chain of implicit rules
	Deleted    bool        // it was removed as an intermediate file
	Announced  bool        // there has been an event for it
	// Frame is where it was first considered, and Expansion where its recipe
	// began to be expanded.
	Frame, Expansion vars.Site
	Decision
}

// Note returns f's record.
func (f *File) Note() *Record {
	if f.Record == nil {
		f.Record = &Record{}
	}
	return f.Record
}

// A Rule is one rule line.
type Rule struct {
	Site          vars.Site
	Prerequisites string // after the first expansion
	Recipe        *Recipe
	Static        string // the target pattern of a static pattern rule
	DoubleColon   bool
	Grouped       bool
}

// A Decision is whether a file had to be remade.
type Decision struct {
	Time    vars.Time // 0 until there is one
	Verdict Verdict
	Mtime   fscache.Mtime // the time that prerequisites were compared with
	Context *Context
}

// A Verdict is the ground of a Decision.
type Verdict uint8

// The verdicts. Those from Missing on mean that the file is remade.
const (
	Undecided Verdict = iota
	UpToDate
	AssumedOld         // -o
	NoRule             // it is missing and nothing makes it
	PrerequisiteFailed // make gave up on it
	Missing
	PeerMissing // another target of the same recipe is missing
	Phony
	Newer               // a prerequisite is newer, or was remade
	PrerequisiteMissing // a prerequisite does not exist, even after its rule
	Unconditional       // a double-colon rule with no prerequisites
	Forced              // -B
)

// A Candidate is an implicit rule that matched a file but was not used.
type Candidate struct {
	Rule         *Pattern
	Stem         string
	Rejection    Rejection
	Prerequisite string // the one that could not be made
}

// A Rejection says why a Candidate was not used.
type Rejection uint8

// The rejections.
const (
	CannotMake Rejection = iota // Prerequisite neither exists nor can be made
	Outranked                   // a rule with a shorter stem, or an earlier one, applied first
	NoRecipe                    // the rule has no recipe, which cancels it
	TooGeneral                  // it matches anything, and a more specific rule matches too
)
