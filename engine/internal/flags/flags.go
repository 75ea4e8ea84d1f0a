// Package flags parses make's options, from the command line or from
// MAKEFLAGS, and writes them back in the form that sub-makes receive.
package flags

import "slices"

// From says where options were found.
type From uint8

// The places that options come from.
const (
	FromCommand     From = iota // the command line
	FromEnvironment             // MAKEFLAGS as make received it
	FromMakefile                // MAKEFLAGS as a makefile changed it
)

// Flags is the state of every option.
type Flags struct {
	AlwaysMake, DebugAll, EnvOverrides, Help, IgnoreErrors, CheckSymlinks bool
	DryRun, PrintDatabase, Question, NoRules, NoVariables, Touch          bool
	Version, Trace, WarnUndefined                                         bool

	KeepGoing, Silent, PrintDirectory Choice

	Jobs int     // 0 if not given; Unlimited for a bare -j
	Load float64 // negative if there is no limit

	Directories, Makefiles, IncludeDirs, OldFiles, NewFiles, Evals, DebugLevels []string

	OutputSync, JobserverAuth, JobserverStyle, SyncMutex, Shuffle string

	// Debug is what DebugAll, DebugLevels and Trace come to.
	Debug Debug
}

// Unlimited is the number of jobs that a bare -j allows.
const Unlimited = -1

// New returns the state before any option.
func New() *Flags { return &Flags{Load: -1} }

// Clone returns a copy that can be changed on its own.
func (f *Flags) Clone() *Flags {
	c := *f
	for _, list := range []*[]string{&c.Directories, &c.Makefiles, &c.IncludeDirs, &c.OldFiles, &c.NewFiles, &c.Evals, &c.DebugLevels} {
		*list = slices.Clip(*list)
	}
	return &c
}

// A Choice is an option that has an opposite, such as -k and -S.
type Choice struct {
	Given, On bool
	fixed     bool // a makefile cannot overrule the user
}

func (c *Choice) set(on bool, from From) {
	if from != FromMakefile || !c.fixed {
		*c = Choice{true, on, from != FromMakefile}
	}
}

// SyncMode is the grouping that --output-sync asks for.
type SyncMode uint8

// The modes.
const (
	SyncNone SyncMode = iota
	SyncLine
	SyncTarget
	SyncRecurse
)

// SyncMode returns the mode that OutputSync names.
func (f *Flags) SyncMode() (SyncMode, bool) {
	i := slices.Index([]string{"none", "line", "target", "recurse"}, f.OutputSync)
	return SyncMode(max(i, 0)), i >= 0 || f.OutputSync == ""
}
