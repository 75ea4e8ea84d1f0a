package engine

import (
	"cmp"
	"time"

	"github.com/makedb/makedb/engine/internal/eval"
	"github.com/makedb/makedb/engine/internal/fscache"
	"github.com/makedb/makedb/engine/internal/rules"
	"github.com/makedb/makedb/engine/internal/update"
)

// A Target is a file as one make knows it now: a target, a prerequisite or
// both. Only Valid may be called on the zero Target.
type Target struct {
	f *rules.File
	m *eval.Make
}

// Lookup returns the target of that name, which is valid only if the make has
// heard of it. See also [View.Target].
func (m Make) Lookup(name string) Target { return Target{m.m.Rules.Lookup(rules.Normalize(name)), m.m} }

// Needed returns the goals and all that they need, each after what it needs.
func (m Make) Needed() []Target {
	list := make([]Target, 0, len(m.m.Rules.Files()))
	seen := make([]bool, len(m.m.Rules.Files())+1)
	var visit func(f *rules.File)
	visit = func(f *rules.File) {
		if f = f.Current().Head(); seen[f.Index] {
			return
		}
		for seen[f.Index] = true; f != nil; f = f.Next {
			for i := range f.Deps {
				if d := f.Deps[i].File; d != nil {
					visit(d)
				}
			}
			list = append(list, Target{f, m.m})
		}
	}
	for _, goal := range m.goals() {
		visit(goal)
	}
	return list
}

// Valid reports whether t is a target at all.
func (t Target) Valid() bool { return t.f != nil }

// Name returns the name that $@ has.
func (t Target) Name() string { return t.f.Name }

// Make returns the make that knows it.
func (t Target) Make() Make { return Make{t.m} }

// Next returns the target's next double-colon rule, if it has one.
func (t Target) Next() Target { return Target{t.f.Next, t.m} }

func (t Target) record() *rules.Record { return cmp.Or(t.f.Record, &rules.Record{}) }

func (t Target) lines() []rules.Line {
	if t.f.Recipe == nil {
		return nil
	}
	return t.f.Recipe.Lines(&t.m.Parser, t.m.OneShell)
}

// Traits are what the makefiles and the run say of a target.
type Traits struct {
	HasRule                                  bool // it is on the left of some rule
	Phony, Precious, Intermediate, Secondary bool
	Chained                                  bool // a chain of implicit rules brought it in
	Deleted                                  bool // it was removed as an intermediate, or would be
	Failed                                   bool
	OneShell                                 bool     // one shell runs all of its recipe
	Stem                                     string   // if a pattern matched it
	Found                                    string   // where a directory search found it, or its name
	Peers                                    []string // what the same run of its recipe makes
}

// Traits returns what is known of t so far.
func (t Target) Traits() Traits {
	f, record := t.f, t.record()
	traits := Traits{
		HasRule: f.IsTarget, Phony: update.IsPhony(t.m, f), Precious: f.Precious, Intermediate: f.Intermediate, Secondary: f.Secondary,
		Chained: record.Chained, Deleted: record.Deleted, Failed: f.Status == rules.Failed, OneShell: t.m.OneShell, Stem: f.Stem, Found: f.Found,
	}
	for _, peer := range f.AlsoMake {
		if peer != f {
			traits.Peers = append(traits.Peers, peer.Name)
		}
	}
	return traits
}

// A FileTime is a modification time as make saw it. If no field is set, make
// has not looked.
type FileTime struct {
	Time    time.Time
	Missing bool
	New     bool // newer than all else: by -W, or because a dry run pretended to make it
	Old     bool // older than all else: by -o
}

func fileTime(m fscache.Mtime) FileTime {
	if m.Real() {
		return FileTime{Time: m.Time()}
	}
	return FileTime{Missing: m == fscache.Missing, New: m == fscache.New, Old: m == fscache.Old}
}

// A Prerequisite is a file that a target needs.
type Prerequisite struct {
	Target    Target
	OrderOnly bool
	// These are known once the target that needs it has been judged.
	Newer    bool // it is in $?
	Modified FileTime
}

// Prerequisites returns them in order, but for those that still await a second expansion.
func (t Target) Prerequisites() []Prerequisite {
	list := make([]Prerequisite, 0, len(t.f.Deps))
	for _, d := range t.f.Deps {
		if d.File != nil {
			list = append(list, Prerequisite{Target{d.File.Current(), t.m}, d.OrderOnly, d.Changed && !d.OrderOnly, fileTime(d.Mtime)})
		}
	}
	return list
}

// Frame returns the frame in which t was first considered, if it has been.
func (t Target) Frame() Frame { return frameOf(t.record().Frame) }

// NeededBy returns the targets whose variables t inherits, nearest first.
func (t Target) NeededBy() []Target {
	var list []Target
	for c := update.PredictContext(t.f, t.Make().goals).Parent; c != nil; c = c.Parent {
		list = append(list, Target{c.File, t.m})
	}
	return list
}

// A Verdict is the ground on which a target was or was not remade.
type Verdict = rules.Verdict

// The verdicts. Those from IsMissing on mean that the target is remade.
const (
	Undecided           = rules.Undecided
	UpToDate            = rules.UpToDate
	AssumedOld          = rules.AssumedOld         // -o
	NoRule              = rules.NoRule             // it is missing and nothing makes it
	PrerequisiteFailed  = rules.PrerequisiteFailed // so make gave up on it
	IsMissing           = rules.Missing
	PeerMissing         = rules.PeerMissing // another target of the same recipe is
	IsPhony             = rules.Phony
	PrerequisiteNewer   = rules.Newer
	PrerequisiteMissing = rules.PrerequisiteMissing // even after its rule, as with FORCE
	Unconditional       = rules.Unconditional       // a double-colon rule with no prerequisites
	Forced              = rules.Forced              // -B
)

// A Decision is whether a target had to be remade.
type Decision struct {
	Verdict  Verdict
	Time     Time
	Modified FileTime // what its prerequisites were compared with
}

// Decision returns what the run has decided about t.
func (t Target) Decision() Decision {
	d := t.record().Decision
	return Decision{d.Verdict, d.Time, fileTime(d.Mtime)}
}
