package dump

import (
	"github.com/makedb/makedb/engine/internal/fscache"
	"github.com/makedb/makedb/engine/internal/rules"
)

func (p *printer) file(f *rules.File) {
	if f.Builtin && p.Flags.NoRules {
		return
	}
	p.printf("\n")
	p.switchPrefix(f.Recipe)
	if f.Vars != nil {
		for _, v := range f.Vars.List {
			p.variable(f.Name+": ", v.Def)
		}
	}
	colon := ":"
	if f.First != nil {
		colon = "::"
	}
	p.note(!f.IsTarget, "# Not a target:")
	p.printf("%s%s%s\n", f.Name, colon, rules.FormatNames(names(f.Deps)))
	p.attributes(f)
	p.progress(f)
	p.automatic(f)
	p.recipe(f.Recipe)
}

func (p *printer) switchPrefix(r *rules.Recipe) {
	if r == nil || r.Prefix == p.prefix {
		return
	}
	if p.prefix = r.Prefix; r.Prefix == '\t' {
		p.printf(".RECIPEPREFIX = \n")
	} else {
		p.printf(".RECIPEPREFIX = %c\n", r.Prefix)
	}
}

func names(deps []rules.Dep) []rules.Name {
	var names []rules.Name
	for _, d := range deps {
		if d.Later != nil {
			names = append(names, rules.Name{S: d.Later.Text.S})
		} else if d.File != nil {
			names = append(names, rules.Name{S: d.File.Name, OrderOnly: d.OrderOnly, Wait: d.Wait})
		}
	}
	return names
}

func (p *printer) note(holds bool, line string) {
	if holds {
		p.printf(line + "\n")
	}
}

func (p *printer) attributes(f *rules.File) {
	p.note(f.Precious, "#  Precious file (prerequisite of .PRECIOUS).")
	p.note(f.Phony, "#  Phony target (prerequisite of .PHONY).")
	p.note(f.Goal, "#  Command line target.")
	p.note(f.Builtin, "#  Builtin rule")
	p.note(f.TriedImplicit, "#  Implicit rule search has been done.")
	p.note(!f.TriedImplicit, "#  Implicit rule search has not been done.")
	if f.HasStem || f.RecipeExpanded {
		p.printf("#  Implicit/static pattern stem: '%s'\n", p.NewAutomatic(f, f.Stem, f.HasStem).Value('*'))
	}
	p.note(f.Intermediate, "#  File is an intermediate prerequisite.")
	p.note(f.NotIntermediate, "#  File is a prerequisite of .NOTINTERMEDIATE.")
	p.note(f.Secondary, "#  File is secondary (prerequisite of .SECONDARY).")
	if len(f.AlsoMake) > 0 {
		p.printf("#  Also makes:")
		for _, peer := range f.AlsoMake {
			p.printf(" %s", peer.Name)
		}
		p.printf("\n")
	}
}

func (p *printer) progress(f *rules.File) {
	p.note(f.Mtime == fscache.Unknown, "#  Modification time never checked.")
	p.note(f.Mtime == fscache.Missing, "#  File does not exist.")
	p.note(f.Mtime == fscache.Old, "#  File is very old.")
	if f.Mtime.Real() || f.Mtime == fscache.New {
		p.printf("#  Last modified %s\n", f.Mtime.Time().Format("2006-01-02 15:04:05.999999999"))
	}
	p.note(f.Updated, "#  File has been updated.")
	p.note(!f.Updated, "#  File has not been updated.")
	p.note(f.Status == rules.Success, "#  Successfully updated.")
	p.note(f.Status == rules.OutOfDate, "#  Needs to be updated (-q is set).")
	p.note(f.Status == rules.Failed, "#  Failed to be updated.")
}

func (p *printer) automatic(f *rules.File) {
	if !f.RecipeExpanded {
		return
	}
	a := p.NewAutomatic(f, f.Stem, f.HasStem)
	for _, name := range []byte("@*<+%^?|") {
		p.printf("# automatic\n# %c := %s\n", name, a.Value(name))
	}
}
