package eval

import (
	"math"
	"path"
	"sort"
	"strings"

	"github.com/makedb/makedb/engine/internal/source"
	"github.com/makedb/makedb/engine/internal/syntax"
	"github.com/makedb/makedb/engine/internal/words"
)

// A Trail is the way from a byte of a value back to where it was written.
type Trail struct {
	Nodes []*Node // those passed, outermost first
	Pos   source.Pos
	Run   int // how many bytes, from that one on, came the same way

	changed bool // a function has rewritten them, so that lengths further in say nothing
}

// Trail follows a byte of n's value.
func (n *Node) Trail(offset int) Trail {
	trail := Trail{Run: len(n.Value) - offset}
	pos := n.descend(offset, source.Byte, &trail)
	for pos.Src != nil && pos.Src.From != nil {
		if computed, ok := pos.Src.From.(computedOrigin); ok {
			if tree, at := computed.expansion(pos.Off); tree != nil && at < len(tree.Value) {
				if tree.parent != nil {
					trail.Nodes = append(trail.Nodes, tree.parent) // the $(eval)
				}
				pos = tree.descend(at, source.Byte, &trail)
				continue
			}
		}
		pos = pos.Src.From.Origin(pos.Off, source.Byte)
	}
	trail.Pos = pos
	return trail
}

// limit notes that only so many more bytes lie in the stretch being followed.
func (t *Trail) limit(run int, copied bool) {
	if t != nil && !t.changed {
		t.Run, t.changed = min(t.Run, max(run, 1)), !copied
	}
}

// descend returns the position of the text that a byte of n's value came from,
// one step back. With the Line grain it stops where the line is put together.
// trail may be nil.
func (n *Node) descend(offset int, grain source.Grain, trail *Trail) source.Pos {
	length := 1
	if grain == source.Line && offset < len(n.Value) {
		line, _, _ := strings.Cut(n.Value[offset:], "\n")
		length = len(line)
	}
	for {
		if trail != nil && n.Kind != TextNode {
			trail.Nodes = append(trail.Nodes, n)
		}
		trail.limit(len(n.Value)-offset, true)
		child, at := n.source(offset, trail)
		if child == nil {
			return n.position(offset)
		}
		if n.Kind == TextNode && child.Kind != LiteralNode && at+length > len(child.Value) {
			return child.Text.Pos
		}
		n, offset = child, at
	}
}

// position places a byte that n itself produced.
func (n *Node) position(offset int) source.Pos {
	switch {
	case n.Kind == LiteralNode, n.Kind == PieceNode && !n.Def.Past.Expanded:
		return n.Text.Add(min(offset, len(n.Text.S)))
	case n.Func == syntax.FuncValue && n.Def != nil && n.Def.Past != nil:
		return n.owner.ValueText(n.Def).Add(offset)
	}
	return n.Text.Pos
}

// A span is a stretch of a node's value that came from one place in a child.
type span struct {
	start  int // in the node's value
	child  *Node
	offset int  // in the child's value, or in the node's Input if child is nil
	copied bool // byte for byte, rather than as a changed word
}

// source returns the node that supplied a byte of n's value, and where in its
// value. It returns nil if n made the byte itself.
func (n *Node) source(offset int, trail *Trail) (*Node, int) {
	if n.Kind == SubstitutionNode {
		_, offset = locate(n.wordSpans(), offset, trail)
	}
	switch {
	case n.bound != nil && n.Kind != CallNode:
		return n.bound.source(n.boundIndex, offset)
	case n.Kind == PieceNode:
		return n.assigned(offset)
	case n.Kind == SubstitutionNode:
		if n.inputSpans == nil {
			n.inputSpans = n.resultSpans(n.Input)
		}
		return locate(n.inputSpans, offset, trail)
	case n.spans != nil:
	case n.Kind == CallNode && !n.Func.Lazy() && n.Func != syntax.FuncCall:
		n.spans = n.wordSpans()
	default:
		n.spans = n.resultSpans(n.Value)
	}
	return locate(n.spans, offset, trail)
}

func locate(spans []span, offset int, trail *Trail) (*Node, int) {
	i := sort.Search(len(spans), func(i int) bool { return spans[i].start > offset }) - 1
	if i < 0 {
		return nil, 0
	}
	run := math.MaxInt
	if i+1 < len(spans) {
		run = spans[i+1].start - offset
	}
	if trail.limit(run, spans[i].copied); spans[i].copied {
		return spans[i].child, spans[i].offset + offset - spans[i].start
	}
	return spans[i].child, spans[i].offset
}

// assigned is source for one assignment to a variable.
func (n *Node) assigned(offset int) (*Node, int) {
	past := n.Def.Past
	if !past.Expanded || past.Op == syntax.OpShell {
		return nil, 0
	}
	if past.Op == syntax.OpEscaped {
		offset -= strings.Count(n.Value[:min(offset, len(n.Value))], "$$")
	}
	return n.Children()[0], max(offset, 0)
}

// resultSpans lays out the children whose values make up value, in order.
func (n *Node) resultSpans(value string) []span {
	var spans []span
	done := 0
	for _, child := range n.Children() {
		if child.Role != Result || child.Value == "" {
			continue
		}
		if i := strings.Index(value[done:], child.Value); i >= 0 {
			spans = append(spans, span{done + i, child, 0, true})
			done += i + len(child.Value)
		}
	}
	return spans
}

// source returns the argument from which the i'th variable of b was taken.
func (b *Bindings) source(i, offset int) (*Node, int) {
	if b.Func == syntax.FuncCall {
		return b.Frame.argument(i), offset
	}
	list := b.Frame.argument(1)
	if list != nil && b.Func == syntax.FuncLet {
		start, _ := b.Frame.Make.wordRange(list.Value, int64(i+1), int64(i+1))
		return list, start + offset
	}
	return list, b.offset + offset
}

// wordSpans works out which part of its input each part of a function's result
// came from, by putting the input through the function a word at a time.
func (n *Node) wordSpans() []span {
	if n.Kind == SubstitutionNode {
		if n.spans == nil {
			_, change, _ := strings.Cut(n.children[0].Value, ":")
			from, to, _ := strings.Cut(change, "=")
			pattern, replacement := substitution(from, to)
			n.spans = n.mapWords(nil, n.Input, func(x *Evaluator, word string) { x.patsubst(pattern, replacement, word) })
		}
		return n.spans
	}
	args := make([]string, len(n.children))
	for i, child := range n.children {
		args[i] = child.Value
	}
	if len(args) < max(1, n.Func.MinArgs()) || !n.Finished || n.Elided {
		return nil
	}
	return n.callSpans(args)
}

func (n *Node) callSpans(args []string) []span {
	last := len(args) - 1
	input := n.children[last]
	switch n.Func {
	case syntax.FuncSubst:
		return n.substSpans(args[0], args[1])
	case syntax.FuncSort, syntax.FuncFilter, syntax.FuncFilterOut, syntax.FuncStrip:
		return n.sameWords(input)
	case syntax.FuncWord, syntax.FuncWordlist, syntax.FuncFirstword, syntax.FuncLastword:
		start, _ := n.owner.NewEvaluator().selection(n.Func, args)
		return []span{{0, input, start, true}}
	case syntax.FuncFindstring:
		return []span{{0, input, max(0, strings.Index(args[1], args[0])), true}}
	case syntax.FuncJoin:
		return n.mapWords(n.children[0], args[0], (*Evaluator).write)
	case syntax.FuncPatsubst, syntax.FuncAddprefix, syntax.FuncAddsuffix, syntax.FuncDir, syntax.FuncNotdir,
		syntax.FuncSuffix, syntax.FuncBasename, syntax.FuncAbspath:
		return n.mapWords(input, input.Value, func(x *Evaluator, word string) {
			x.transform(n.Func, append(args[:last:last], word))
		})
	}
	return nil
}

// mapWords pairs the words of n's value with the words of text that gave them.
func (n *Node) mapWords(input *Node, text string, apply func(x *Evaluator, word string)) []span {
	var spans []span
	x, done := n.owner.NewEvaluator(), 0
	for offset, word := range words.All(text) {
		x.buf = x.buf[:0]
		apply(x, word)
		for _, result := range words.All(string(x.buf)) {
			start := words.SkipSpace(n.Value, done)
			spans, done = align(spans, span{start, input, offset, true}, word, result), words.SkipWord(n.Value, start)
		}
	}
	return spans
}

// align appends the spans of a result that a function made of a word. What the
// function added is credited to the nearest byte that it kept.
func align(spans []span, at span, word, result string) []span {
	bare := strings.TrimSuffix(word, path.Ext(word))
	for _, kept := range [...]string{word, result, bare, bare[strings.LastIndexByte(bare, '/')+1:]} {
		from, to := strings.LastIndex(word, kept), strings.Index(result, kept)
		if kept == "" || from < 0 || to < 0 {
			continue
		}
		if at.offset += from; to > 0 {
			spans = append(spans, span{at.start, at.child, at.offset, false})
		}
		if spans = append(spans, span{at.start + to, at.child, at.offset, true}); to+len(kept) < len(result) {
			spans = append(spans, span{at.start + to + len(kept), at.child, at.offset + len(kept) - 1, false})
		}
		return spans
	}
	at.copied = false
	return append(spans, at)
}

// sameWords pairs each word of n's value with its next occurrence in input.
func (n *Node) sameWords(input *Node) []span {
	places := map[string][]int{}
	for offset, word := range words.All(input.Value) {
		places[word] = append(places[word], offset)
	}
	var spans []span
	for start, word := range words.All(n.Value) {
		if at := places[word]; len(at) > 0 {
			spans, places[word] = append(spans, span{start, input, at[0], true}), at[1:]
		}
	}
	return spans
}

func (n *Node) substSpans(from, to string) []span {
	text := n.children[2]
	spans, start := []span{{0, text, 0, true}}, 0
	for offset := 0; from != ""; {
		i := strings.Index(text.Value[offset:], from)
		if i < 0 {
			break
		}
		offset, start = offset+i+len(from), start+i+len(to)
		spans = append(spans, span{start - len(to), n.children[1], 0, true}, span{start, text, offset, true})
	}
	return spans
}
