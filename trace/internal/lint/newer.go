package lint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
)

// A novelty is syntax that an older make takes for something else.
type novelty struct {
	mark          string // the text to point at
	since         string // the first release that has it
	instead, cure string
}

// lacks reports whether a dialect is older than a release.
func lacks(d engine.Dialect, since string) bool {
	return d == engine.Make381 || d == engine.Make43 && since == "4.4"
}

func (n novelty) finding(d engine.Dialect) Finding {
	return Finding{
		Kind: NewerSyntax, Width: len(n.mark), subject: n.mark, Cure: n.cure + "; or use GNU make " + n.since + " or later",
		Message: fmt.Sprintf("`%s` needs GNU make %s; make %s %s", n.mark, n.since, d, n.instead),
	}
}

// mayBeNewer is a quick look at each statement, to spare most of them a parse.
func mayBeNewer(line string) bool {
	for _, mark := range [...]string{"!=", "::=", "&:", "define", "private", "override", "unexport", "load", ".WAIT", ".ONE", ".NOT", ".RECIPE", ".SHELL", ".EXTRA", "GNUMAKE"} {
		if strings.Contains(line, mark) {
			return true
		}
	}
	return false
}

// newerStatement tells of a statement that the make which read it is too old for.
func (p *pass) newerStatement(frame engine.Frame) {
	text, m := frame.Text(), frame.Make()
	line := parse(text.String())
	for _, n := range slices.Concat(newerOperator(line, m.Dialect()), newerKeywords(line), newerTargets(line, m), newerSetting(line)) {
		if !lacks(m.Dialect(), n.since) || !p.affords(NewerSyntax, frame) {
			continue
		}
		f := n.finding(m.Dialect())
		if i := strings.Index(text.String(), n.mark); i >= 0 {
			f.Place = text.PlaceOf(i)
		} else {
			f.Place, f.Width = text.Place(), 0
		}
		f.Variables = []string{line.name}
		p.addCause(f)
		return
	}
}

func newerOperator(s statement, d engine.Dialect) []novelty {
	name := s.name
	switch defines := slices.Contains(s.keywords, "define"); {
	case defines && s.operator != "" && d == engine.Make381:
		return []novelty{{"define " + name + " " + s.operator, "3.82", fmt.Sprintf("defines a variable named `%s %s`, silently, and leaves %[1]s as it was", name, s.operator),
			"leave the operator out"}}
	case s.operator == "!=" && s.rule == "":
		return []novelty{{"!=", "4.0", fmt.Sprintf("reads this as an assignment to another name, `%s !`, silently: no command is run, and %[1]s is left as it was", name),
			fmt.Sprintf("write `%s := $(shell …)`", name)}}
	case s.operator == "!=":
		return []novelty{{"!=", "4.0", "does not take this for an assignment to " + name, fmt.Sprintf("write `%s := $(shell …)`", name)}}
	case s.operator == "::=":
		return []novelty{{"::=", "4.0", fmt.Sprintf("reads this as a rule, and does not set %s", name), "write :=, which means the same"}}
	case s.operator == ":::=":
		return []novelty{{":::=", "4.4", fmt.Sprintf("reads this as a rule, and does not set %s", name), "write := unless the variable must stay recursive"}}
	}
	return nil
}

func newerKeywords(s statement) (list []novelty) {
	has := func(keyword string) bool { return slices.Contains(s.keywords, keyword) }
	misread := fmt.Sprintf("takes the word for part of the name, silently, and does not set %s", s.name)
	if s.rule != "" {
		misread = "takes the words after the colon for prerequisites"
	}
	switch {
	case has("undefine"):
		list = append(list, novelty{"undefine", "3.82", "has no such directive, and cannot read the line", fmt.Sprintf("empty the variable with `%s =`", s.name)})
	case has("private"):
		list = append(list, novelty{"private", "3.82", misread, "leave it out, and give the variable a name that no prerequisite uses"})
	case has("unexport") && s.operator != "":
		list = append(list, novelty{"unexport", "4.4", fmt.Sprintf("takes all that follows it for names to unexport, and does not set %s", s.name),
			"assign on one line, and unexport on the next"})
	case has("export") && has("define"):
		list = append(list, novelty{"export define", "3.82", "takes `define` for a name to export, and the body for lines of the makefile", "export the variable after its endef"})
	case has("export") && has("override"):
		list = append(list, novelty{strings.Join(s.keywords, " "), "3.82", "takes only one word before an assignment, and does not set " + s.name, "assign with override, and export on the next line"})
	case has("load") || has("-load"):
		list = append(list, novelty{"load", "4.0", "has no such directive, and cannot read the line", "test $(filter load,$(.FEATURES)) first"})
	}
	return list
}

func newerTargets(s statement, m engine.Make) (list []novelty) {
	if s.kind != engine.RuleLine || s.operator != "" {
		return nil
	}
	targets := strings.TrimRight(s.rule, ": \t")
	if strings.HasSuffix(targets, "&") {
		list = append(list, novelty{"&:", "4.3", "takes & for one more target, and runs the recipe once for each target", "use a pattern rule with several targets, or a stamp file"})
	}
	if oneOf(".ONESHELL", targets) {
		list = append(list, novelty{".ONESHELL", "3.82", "takes it for an ordinary target, and gives each line of a recipe a shell of its own", "join the lines with `; \\`"})
	}
	if oneOf(".NOTINTERMEDIATE", targets) {
		list = append(list, novelty{".NOTINTERMEDIATE", "4.4", "takes it for an ordinary target, and still deletes intermediate files", "use .SECONDARY"})
	}
	if oneOf(".NOTPARALLEL", targets) && strings.TrimSpace(s.rest) != "" {
		list = append(list, novelty{".NOTPARALLEL: " + firstWord(s.rest), "4.4", "ignores the list, and runs the whole makefile one job at a time", "order the prerequisites with rules of their own"})
	}
	// A rule for .WAIT is how a makefile allows for older makes.
	if wait := m.Lookup(".WAIT"); oneOf(".WAIT", s.rest) && (!wait.Valid() || !wait.Traits().HasRule) {
		list = append(list, novelty{".WAIT", "4.4", "takes it for a file, which nothing makes", "order the prerequisites with rules of their own"})
	}
	return list
}

func newerSetting(s statement) []novelty {
	const ordinary = "takes it for an ordinary variable, and "
	switch s.name {
	case ".RECIPEPREFIX":
		return []novelty{{s.name, "3.82", ordinary + "still wants a tab before each line of a recipe", "start recipe lines with a tab"}}
	case ".SHELLFLAGS":
		return []novelty{{s.name, "3.82", ordinary + "gives the shell only -c", "put the options in SHELL"}}
	case ".EXTRA_PREREQS":
		return []novelty{{s.name, "4.3", ordinary + "adds no prerequisite", "name the prerequisites in the rule"}}
	case "GNUMAKEFLAGS":
		return []novelty{{s.name, "4.0", ordinary + "reads no options from it", "use MAKEFLAGS"}}
	}
	return nil
}

// newerReference tells of a function or a variable that this make has not, and reports whether a miss is one.
func (s *scope) newerReference(m miss) bool {
	const instead = "takes it for an undefined variable"
	var n novelty
	switch name, _, called := strings.Cut(m.name, " "); {
	case called && name == "let":
		n = novelty{"$(let", "4.4", instead, "use $(foreach) or $(call)"}
	case called && name == "intcmp":
		n = novelty{"$(intcmp", "4.4", instead, "compare with $(shell test …)"}
	case called && name == "file":
		n = novelty{"$(file", "4.0", instead + ", and reads or writes nothing", "use $(shell cat …), or printf in a recipe"}
	case name == ".SHELLSTATUS":
		n = novelty{"$(.SHELLSTATUS", "4.2", instead, "have the command print its status: $(shell …; echo $$?)"}
	}
	if n.mark == "" || !lacks(s.Dialect(), n.since) {
		return false
	}
	if s.affords(NewerSyntax, m.Frame) {
		n.mark, n.instead = n.mark+")", n.instead+s.expandedTo(m)
		f := n.finding(s.Dialect())
		f.Place, f.Width, f.Variables = m.place(), len(m.written), variablesAround(m.Frame)
		s.add(f)
	}
	return true
}

// unexportedToShell tells of a $(shell) that wants a variable which only a newer make would give it.
func (s *scope) unexportedToShell(shells []engine.Event) {
	if !lacks(s.Dialect(), "4.4") {
		return
	}
	for _, e := range shells {
		c := e.Command()
		for _, rest := range strings.Split(c.Text, "$")[1:] {
			name := leading(strings.TrimPrefix(rest, "{"), isWord)
			d := e.View().Lookup(name)
			if !d.Exported() || d.Origin() < engine.FromFile || name == "MAKEFLAGS" || strings.Contains(c.Text, name+"=") {
				continue
			}
			if value := e.View().ExpandVariable(name).Value; value != "" && !slices.Contains(c.Env, name+"="+value) && s.affords(NewerSyntax, e.Frame) {
				s.add(Finding{
					Kind: NewerSyntax, Place: e.Frame.Text().Place(), Variables: append(variablesAround(e.Frame), name), subject: name,
					Message: fmt.Sprintf("$(shell) receives exported variables only from GNU make 4.4 on; make %s ran %s without %s=%s",
						s.Dialect(), quoteCommand(c.Text), name, quote(value)),
					Cure: fmt.Sprintf("write $(%s) in the command, in place of the shell's variable; or use GNU make 4.4 or later", name),
				})
			}
		}
	}
}
