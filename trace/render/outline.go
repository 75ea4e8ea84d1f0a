package render

import (
	"html"
	"strings"

	"github.com/makedb/makedb/trace"
	"github.com/makedb/makedb/trace/internal/show"
)

// deepest is within what browsers take: they flatten elements nested over 512 deep.
const deepest = 400

// tree unfolds as much as a screen would show.
func (p page) tree(_ string, root trace.Node, lines int) {
	p.printf("<div class=\"tree\">\n")
	p.branch(p.grow(root, lines), lines)
	p.printf("</div>\n")
}

func (p page) branch(b *branch, lines int) {
	text, hasValue := b.label()
	if b.depth == deepest {
		b.more, b.children = b.more+len(b.children), nil
	}
	markup := "<code>" + html.EscapeString(p.glimpse(text))
	if b.drawn = true; hasValue {
		markup += ` → <span class="value">` + html.EscapeString(p.glimpse(b.Value)) + "</span>"
	}
	markup += "</code> " + p.span(p.remark(b), faint)
	long := hasValue && p.glimpse(b.Value) != show.Short(b.Value, 2*p.Width) && b.depth > 0
	p.item(markup, len(b.children) > 0 || long, len(b.children) > 0 && (b.depth == 0 || b.rank+len(b.children) <= lines), func() {
		if long {
			p.item(p.span("its value at length", faint), true, len(b.children) == 0, func() {
				p.item(`<code class="value">`+html.EscapeString(p.short(b.Value, p.Width/2))+"</code>", false, false, nil)
			})
		}
		for _, child := range b.children {
			p.branch(child, lines)
		}
		if others := p.others(b); others != "" {
			p.item(p.span(others, faint), false, false, nil)
		}
	})
}

// glimpse returns as much of raw text as goes on one line of a tree.
func (p page) glimpse(raw string) string { return show.Short(raw, p.Width*3/5) }

// item writes one line of a tree. If it has more to it, inside writes that.
func (p page) item(markup string, hasMore, open bool, inside func()) {
	if !hasMore {
		p.printf("<div class=\"leaf\">%s</div>\n", markup)
		return
	}
	tag := "details"
	if open {
		tag += " open"
	}
	p.printf("<%s><summary>%s</summary>\n", tag, markup)
	inside()
	p.printf("</details>\n")
}

// graph writes each goal above what it needs. What several need is unfolded once.
func (p page) graph(g trace.Graph) {
	o := outline{page: p, Graph: g, needs: make([][]trace.Edge, len(g.Vertices)), seen: make([]bool, len(g.Vertices)), left: p.limit(200)}
	for _, e := range g.Edges {
		o.needs[e.From] = append(o.needs[e.From], e)
	}
	p.title("What the goals need", "")
	p.printf("<div class=\"tree\">\n")
	for i, v := range g.Vertices {
		if v.Goal {
			o.vertex(trace.Edge{To: i}, 0)
		}
	}
	p.printf("</div>\n")
}

// An outline is a graph on its way to being a tree.
type outline struct {
	page
	trace.Graph
	needs [][]trace.Edge
	seen  []bool
	left  int // lines
}

func (o *outline) vertex(way trace.Edge, depth int) {
	const few = 20
	v, needs := o.Vertices[way.To], o.needs[way.To]
	markup := "<code>" + html.EscapeString(show.Safe(v.Name)) + "</code> " + o.state(v) + " " + o.span(traits(v, way), faint)
	if len(needs) > 0 && o.seen[way.To] {
		markup, needs = markup+" "+o.span("(as above)", faint), nil
	}
	o.seen[way.To], o.left = true, o.left-1
	o.item(markup, len(needs) > 0, depth == 0 || v.OutOfDate && len(needs) <= few && len(o.Edges) < 10*few, func() {
		for i, e := range needs {
			if o.left <= 0 || depth == deepest {
				o.more("", show.Count(len(needs)-i, "more prerequisite"))
				break
			}
			o.vertex(e, depth+1)
		}
	})
}

func (o *outline) state(v trace.Vertex) string {
	switch {
	case v.Failed:
		return o.span("cannot be made", errorInk)
	case v.OutOfDate:
		return o.span("out of date", warnInk)
	}
	return ""
}

func traits(v trace.Vertex, way trace.Edge) string {
	var list []string
	add := func(holds bool, text string) {
		if holds {
			list = append(list, text)
		}
	}
	add(way.SubMake, "in the sub-make "+show.Safe(v.Make.Label))
	add(v.Phony, "phony")
	add(v.Intermediate, "intermediate")
	add(way.OrderOnly, "order-only")
	add(way.Newer, "newer")
	return strings.Join(list, ", ")
}
