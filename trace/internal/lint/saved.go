package lint

import (
	"fmt"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/makedb/makedb/engine"
)

// checkFile looks for what an editor, or pasting, has done to a makefile. Every
// report waits for it, so each check starts with a quick search for its bytes.
func (p *pass) checkFile(f *file) {
	if p.encoding(f); f.garbled || f.listsDependencies() {
		return
	}
	p.strayReturn(f)
	p.invisibleCharacters(f)
	p.blankAfterBackslash(f)
	p.misreadCommands(f)
}

// each yields the offsets of mark in text.
func each(text, mark string) iter.Seq[int] {
	return func(yield func(int) bool) {
		for offset := 0; ; offset++ {
			i := strings.Index(text[offset:], mark)
			if offset += i; i < 0 || !yield(offset) {
				return
			}
		}
	}
}

// lineAround returns the text on either side of an offset, within its line.
func lineAround(text string, offset int) (before, after string) {
	after, _, _ = strings.Cut(text[offset:], "\n")
	return text[strings.LastIndexByte(text[:offset], '\n')+1 : offset], after
}

const byteOrderMark = "\xEF\xBB\xBF"

func (p *pass) encoding(f *file) {
	text := f.text.String()
	found := Finding{Kind: FileEncoding}
	switch wide := wideEncoding(text); {
	case wide != "":
		f.garbled = true
		found.Message = fmt.Sprintf("the file is saved as %s, and make reads only bytes: it takes each NUL for the end of a line", wide)
		found.Cure = fmt.Sprintf("save it as UTF-8, as with `iconv -f %s -t UTF-8`", wide)
	case !strings.Contains(text, "\n") && strings.Contains(strings.TrimRight(text, "\r"), "\r"):
		f.garbled = true
		found.Message = "the lines of the file end in CR alone, so make reads all of it as one line"
		found.Cure = `save it with LF line ends, as with tr '\r' '\n'`
	case strings.HasPrefix(text, byteOrderMark) && f.dialect == engine.Make381:
		found.Width, found.Cure = len(byteOrderMark), "save it as UTF-8 without a byte-order mark"
		found.Message = "the file starts with a UTF-8 byte-order mark, which make 3.81 takes for part of the first word"
	case strings.IndexByte(text, 0) >= 0:
		found.Place, found.Width = f.text.PlaceOf(strings.IndexByte(text, 0)), 1
		found.Message, found.Cure = "there is a NUL byte here, and make drops the rest of the line", "remove it, if this is a makefile at all"
		f.garbled = true
		p.addCause(found)
		return
	default:
		return
	}
	found.Place = f.text.PlaceOf(0)
	p.addCause(found)
}

// wideEncoding names the encoding of text in which a character takes two bytes or four.
func wideEncoding(text string) string {
	head := text[:min(len(text), 4)]
	switch {
	case head == "\xFF\xFE\x00\x00" || head == "\x00\x00\xFE\xFF":
		return "UTF-32"
	case strings.HasPrefix(head, "\xFF\xFE") || strings.HasPrefix(head, "\xFE\xFF"):
		return "UTF-16"
	case len(head) == 4 && head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0:
		return "UTF-16LE"
	case len(head) == 4 && head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0:
		return "UTF-16BE"
	}
	return ""
}

// strayReturn tells of the first CR that make keeps. It drops only one that a newline follows.
func (p *pass) strayReturn(f *file) {
	text := f.text.String()
	for offset := range each(text, "\r") {
		if strings.HasPrefix(text[offset:], "\r\n") {
			continue
		}
		if before, _ := lineAround(text, offset); !isQuoted(before) && (!isComment(before) || strings.TrimSpace(text[offset:min(offset+3, len(text))]) != "") {
			p.addCause(Finding{
				Kind: FileEncoding, Place: f.text.PlaceOf(offset), Width: 1, Cure: "save the file with LF line ends",
				Message: "this carriage return is not part of a CRLF, so make takes it for text and not for the end of the line",
			})
			return
		}
	}
}

func isComment(before string) bool { return strings.Contains(before, "#") }

func isQuoted(before string) bool {
	return strings.Count(before, `"`)%2 == 1 || strings.Count(before, "'")%2 == 1
}

// invisibleCharacters tells of one that looks like a blank, or like nothing, where
// make or the shell wants a real one. In a comment or a message it does no harm.
func (p *pass) invisibleCharacters(f *file) {
	const most = 20
	text, count := f.text.String(), 0
	for _, lead := range []string{"\xC2", "\xE2", "\xE3", "\xEF", "\xA0"} {
		for offset := range each(text, lead) {
			name, size := invisibleAt(text, offset)
			if name == "" || count == most {
				continue
			}
			before, after := lineAround(text, offset)
			if isComment(before) || isQuoted(before) || isMessage(before) {
				continue
			}
			count++
			p.addCause(f.invisible(name, offset, size, before, after))
		}
	}
}

func isMessage(before string) bool {
	return strings.Contains(before, "echo ") || strings.Contains(before, "(info ") || strings.Contains(before, "(warning ") || strings.Contains(before, "(error ")
}

func invisibleAt(text string, offset int) (name string, size int) {
	switch c, size := utf8.DecodeRuneInString(text[offset:]); {
	case c == '\u00A0' || c == '\u202F':
		return fmt.Sprintf("a non-breaking space (%U)", c), size
	case c >= '\u2000' && c <= '\u200A' || c == '\u3000':
		return fmt.Sprintf("a typographic space (%U)", c), size
	case c == '\u200B' || c == '\u2060':
		return fmt.Sprintf("a zero-width space (%U)", c), size
	case c == '\uFEFF' && offset > 0:
		return "a byte-order mark (U+FEFF) in the middle of the file", size
	case text[offset] == 0xA0 && (offset == 0 || text[offset-1] < utf8.RuneSelf):
		return "a non-breaking space (byte A0 of Latin-1)", 1
	}
	return "", 0
}

func (f *file) invisible(name string, offset, size int, before, after string) Finding {
	found := Finding{Kind: InvisibleCharacter, Place: f.text.PlaceOf(offset), Width: size, Cure: "replace it with an ordinary space, or remove it"}
	found.Message = "this is " + name + ", which make and the shell take for part of a word"
	if i := f.logicalAt(found.Place.Line); strings.TrimSpace(before) == "" && i > 0 && f.lines[i-1].InRule {
		found.Message, found.Cure = "this line starts with "+name+", where a recipe needs a tab", "start the line with a tab"
	} else if left, _, assigns := strings.Cut(before+after, "="); assigns {
		found.Variables = []string{leadingName(strings.TrimLeftFunc(left, func(c rune) bool { return c <= ' ' || c >= utf8.RuneSelf }))}
	}
	return found
}

// blankAfterBackslash tells of a continuation that is none. Before an empty line
// or another statement, the blank may be meant for the value.
func (p *pass) blankAfterBackslash(f *file) {
	text := f.text.String()
	for _, mark := range []string{"\\ ", "\\\t", "\\\u00A0"} {
		for offset := range each(text, mark) {
			rest := strings.TrimLeft(text[offset+1:], blanks+"\u00A0")
			if !strings.HasPrefix(rest, "\n") && !strings.HasPrefix(rest, "#") {
				continue
			}
			before, _ := lineAround(text, offset)
			_, below, _ := strings.Cut(rest, "\n")
			next, _, _ := strings.Cut(below, "\n")
			escaped := (len(before)-len(strings.TrimRight(before, `\`)))%2 == 1
			if escaped || isComment(before) || strings.TrimSpace(next) == "" || next[0] != ' ' && next[0] != '\t' && parse(next).kind != engine.ExpansionLine {
				continue
			}
			found := Finding{
				Kind: BlankAfterBackslash, Place: f.text.PlaceOf(offset), Width: len(text) - offset - len(rest), Cure: "remove the blanks after the backslash",
				Message: "a blank follows this backslash, so the line is not continued, and the next is read as a line of its own",
			}
			if rest[0] == '#' {
				found.Cure = "move the comment above: a backslash must be the last thing on its line"
			}
			if i := f.logicalAt(found.Place.Line); i >= 0 {
				found.Variables = []string{parse(f.lines[i].Text).name}
			}
			p.addCause(found)
		}
	}
}

// misreadCommands tells of a command after spaces that make accepts as something
// else, because it has a colon or an equals sign in it.
func (p *pass) misreadCommands(f *file) {
	text := f.text.String()
	for offset := range each(text, "\n  ") {
		above, _ := lineAround(text, offset)
		_, line := lineAround(text, offset+1)
		if above == "" || above[0] == ' ' || above[0] == '#' || strings.HasSuffix(strings.TrimSuffix(above, "\r"), `\`) ||
			above[0] != '\t' && !strings.Contains(above, ":") || !strings.ContainsAny(line, `:=\`) {
			continue
		}
		number := f.text.PlaceOf(offset + 1).Line
		i := f.logicalAt(number)
		if i < 1 || !f.lines[i-1].InRule || f.lines[i-1].Nested || strings.HasPrefix(above, ".") {
			continue
		}
		found, s := f.spacesForTab(number), parse(f.lines[i].Text)
		switch {
		case s.kind == engine.RuleLine && (strings.ContainsAny(s.rule, `@"'<>`) || strings.Contains(strings.TrimSpace(s.rule), " ") && !strings.HasPrefix(f.line(number+1), "\t")):
			found.Message += ", so make reads it as a rule, for its colon"
		case s.kind == engine.AssignmentLine && s.operator == "=" && strings.Contains(line, s.name+"=") && strings.Contains(strings.TrimSpace(s.rest), " "):
			found.Message += ", so make reads it as an assignment to " + s.name
		default:
			continue
		}
		p.addCause(found)
	}
}

func (f *file) spacesForTab(number int) Finding {
	line := f.line(number)
	indent := len(line) - len(strings.TrimLeft(line, " "))
	what := fmt.Sprintf("%d spaces", indent)
	if indent == 1 {
		what = "a space"
	}
	return Finding{
		Kind: SpacesForTab, Place: f.at(number, 0), Width: indent, Cure: "start the line with a tab, and keep your editor from turning tabs into spaces",
		Message: "this line starts with " + what + ", where a recipe needs a tab",
	}
}
