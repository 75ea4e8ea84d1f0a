package update

import (
	"slices"

	"github.com/makedb/makedb/engine/internal/dialect"
	"github.com/makedb/makedb/engine/internal/eval"
	"github.com/makedb/makedb/engine/internal/fscache"
	"github.com/makedb/makedb/engine/internal/rules"
	"github.com/makedb/makedb/engine/internal/source"
	"github.com/makedb/makedb/engine/internal/vars"
	"github.com/makedb/makedb/engine/internal/words"
)

// special is what the special targets say about the whole run.
type special struct {
	silent, ignoreErrors, notParallel, deleteOnError bool
	allSecondary, noIntermediates                    bool
	fallback                                         *rules.File // .DEFAULT
}

// Prepare ends the read phase: it applies the special targets, and settles
// the implicit rules and the search paths.
func (u *Updater) Prepare() {
	u.Building = u.Has(dialect.AssignmentsFirst) // the oldest make lets a second expansion add rules
	u.expandAllAgain()
	u.Building = true
	u.markFiles()
	u.markIntermediates()
	u.markSerial()
	u.ExportAll = u.ExportAll || u.isTarget(".EXPORT_ALL_VARIABLES")
	u.special.deleteOnError, u.special.fallback = u.isTarget(".DELETE_ON_ERROR"), u.Rules.Lookup(".DEFAULT")
	extra := u.addExtraPrerequisites()
	u.Rules.Patterns, u.Rules.Search = allPatterns(u.Evaluator), searchPaths(u.Evaluator)
	u.prepareSearch(extra)
	u.statAhead()
}

func (u *Updater) prepareSearch(extra []rules.Name) {
	u.searcher = newSearcher(u.Evaluator, slices.Clone(u.Rules.Patterns), u.Rules.Search)
	u.searcher.extra, u.searcher.depth = extra, &u.depth
}

func (u *Updater) isTarget(name string) bool {
	f := u.Rules.Lookup(name)
	return f != nil && f.IsTarget
}

// mark applies set to each prerequisite of a special target. It reports
// whether the target is there without any, which mostly means every file.
func (u *Updater) mark(target string, set func(*rules.File)) (all bool) {
	files := u.Rules.Prerequisites(target)
	for _, f := range files {
		for ; f != nil; f = f.Next {
			set(f)
		}
	}
	return u.isTarget(target) && len(files) == 0
}

func (u *Updater) markFiles() {
	u.mark(".PRECIOUS", func(f *rules.File) { f.Precious = true })
	u.mark(".LOW_RESOLUTION_TIME", func(f *rules.File) { f.LowResolution = true })
	u.mark(".PHONY", func(f *rules.File) {
		f.Phony, f.IsTarget, f.Mtime, f.MtimeBefore = true, true, fscache.Missing, fscache.Missing
	})
	u.special.ignoreErrors = u.mark(".IGNORE", func(f *rules.File) { f.IgnoreErrors = true })
	u.special.silent = u.mark(".SILENT", func(f *rules.File) { f.Silent = true })
	if u.special.silent && !u.Has(dialect.LocalSilence) {
		u.Flags.Silent.Given, u.Flags.Silent.On = true, true
	}
}

func (u *Updater) markIntermediates() {
	s := &u.special
	if u.Has(dialect.NotIntermediate) {
		s.noIntermediates = u.mark(".NOTINTERMEDIATE", func(f *rules.File) { f.NotIntermediate = true })
	}
	intermediate := func(f *rules.File, target string) {
		if f.Intermediate = true; f.NotIntermediate {
			u.Fatal(eval.OtherError, source.Loc{}, "%s cannot be both .NOTINTERMEDIATE and %s", f.Name, target)
		}
	}
	u.mark(".INTERMEDIATE", func(f *rules.File) { intermediate(f, ".INTERMEDIATE") })
	s.allSecondary = u.mark(".SECONDARY", func(f *rules.File) {
		f.Secondary = true
		intermediate(f, ".SECONDARY")
	})
	if s.allSecondary && s.noIntermediates {
		u.Fatal(eval.OtherError, source.Loc{}, ".NOTINTERMEDIATE and .SECONDARY are mutually exclusive")
	}
	if !s.allSecondary && !s.noIntermediates {
		return
	}
	for _, f := range u.Rules.Files() {
		f.Intermediate = f.Intermediate || s.allSecondary && !f.NotIntermediate
		f.NotIntermediate = f.NotIntermediate || s.noIntermediates && !f.Intermediate
	}
}

func (u *Updater) markSerial() {
	if !u.Has(dialect.Wait) {
		u.special.notParallel = u.isTarget(".NOTPARALLEL")
		return
	}
	u.special.notParallel = u.mark(".NOTPARALLEL", func(f *rules.File) {
		for i := 1; i < len(f.Deps); i++ {
			f.Deps[i].Wait = true
		}
	})
}

// addExtraPrerequisites applies .EXTRA_PREREQS, and returns its global value.
// A target with variables of its own uses only its own.
func (u *Updater) addExtraPrerequisites() []rules.Name {
	sym := u.Vars.Find(".EXTRA_PREREQS")
	if sym == nil || !u.Has(dialect.ExtraPrereqs) {
		return nil
	}
	global := u.extraNames(u.Lookup(sym))
	for _, f := range slices.Clone(u.Rules.Files()) {
		if f.Vars == nil && f.IsTarget {
			u.addExtra(f, global)
		} else if f.Vars != nil && f.Vars.Find(sym) != nil {
			u.addExtra(f, u.extraNames(f.Vars.Find(sym).Def))
		}
	}
	return global
}

func (u *Updater) extraNames(d *vars.Def) []rules.Name {
	if d == nil {
		return nil
	}
	namer := u.Namer()
	return namer.Prerequisites(nil, u.String(u.ValueText(d)), u.PrerequisiteMode())
}

func (u *Updater) addExtra(f *rules.File, names []rules.Name) {
	if slices.ContainsFunc(names, func(n rules.Name) bool { return n.S == f.Name }) {
		return
	}
	for _, name := range names {
		f.Deps = append(f.Deps, rules.Dep{File: u.Rules.Enter(name.S), OrderOnly: name.OrderOnly, Wait: name.Wait, Extra: true})
	}
}

func searchPaths(x *eval.Evaluator) rules.Search {
	paths := x.Rules.Search
	paths.General, paths.GPath = rules.SplitPath(words.Trim(x.Variable("VPATH"))), rules.SplitPath(words.Trim(x.Variable("GPATH")))
	return paths
}
