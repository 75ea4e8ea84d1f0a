package render

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/makedb/makedb/trace"
	"github.com/makedb/makedb/trace/internal/show"
)

// dot writes a graph for Graphviz. What is out of date is filled, a phony target
// is dashed, and each sub-make has a box.
func dot(w io.Writer, g trace.Graph, style Style) error {
	out, s := bufio.NewWriter(w), sketchOf(g, style.Full)
	legend := []string{"", "filled: out of date    dashed box: phony    red arrow: newer    dashed arrow: order-only"}
	if len(s.hidden) > 0 {
		legend = append(legend, "Only the top of a large graph is drawn. Name a goal to see what it needs; "+cmp.Or(style.More, "a full graph")+" shows all of it.")
	}
	fmt.Fprint(out, "digraph make {\n  rankdir=LR; nodesep=0.15; ranksep=0.7; fontname=\"Helvetica\"; labelloc=b;\n")
	fmt.Fprintf(out, "  label=%s; fontsize=10;\n", quote(legend...))
	fmt.Fprint(out, "  node [shape=box, style=rounded, fontname=\"Helvetica\", fontsize=11, height=0.3];\n  edge [color=gray45, arrowsize=0.7];\n")
	byMake := map[trace.Make][]int{}
	var makes []trace.Make
	for i, v := range g.Vertices {
		if s.names[i] == nil {
			continue
		}
		if byMake[v.Make] == nil {
			makes = append(makes, v.Make)
		}
		byMake[v.Make] = append(byMake[v.Make], i)
	}
	for n, m := range makes {
		if m.Label != "" {
			fmt.Fprintf(out, "  subgraph cluster_%d {\n  label=%s; labelloc=t; color=gray70;\n", n, quote("sub-make "+m.Label))
		}
		for _, i := range byMake[m] {
			fmt.Fprintf(out, "  %s [%s];\n", vertexID(g, i), vertexAttributes(g.Vertices[i], s.label(i)))
		}
		if m.Label != "" {
			fmt.Fprint(out, "  }\n")
		}
	}
	for _, e := range s.edges {
		fmt.Fprintf(out, "  %s -> %s%s;\n", vertexID(g, e.From), vertexID(g, e.To), edgeAttributes(e))
	}
	fmt.Fprint(out, "}\n")
	return out.Flush()
}

func vertexID(g trace.Graph, i int) string {
	if v := g.Vertices[i]; v.Make.Label != "" {
		return quote(fmt.Sprintf("%s (%d)", v.Name, i))
	}
	return quote(g.Vertices[i].Name)
}

func vertexAttributes(v trace.Vertex, label []string) string {
	attributes, styles := "label="+quote(label...), "rounded"
	switch {
	case v.Phony:
		styles += ",dashed"
	case v.Intermediate:
		styles += ",dotted"
	case v.Source:
		attributes, styles = attributes+", shape=note, color=gray55", "solid"
	}
	if v.Goal {
		styles += ",bold"
	}
	if v.Failed {
		attributes, styles = attributes+`, fillcolor="#f4a6a6"`, styles+",filled"
	} else if v.OutOfDate {
		attributes, styles = attributes+`, fillcolor="#ffd98a", tooltip="out of date"`, styles+",filled"
	}
	return attributes + `, style="` + styles + `"`
}

func edgeAttributes(e trace.Edge) string {
	switch {
	case e.SubMake:
		return ` [style=bold, arrowhead=empty]`
	case e.OrderOnly:
		return ` [style=dashed]`
	case e.Newer:
		return ` [color="#c0392b"]`
	}
	return ""
}

// quote returns lines as one DOT string, in which no character is special.
func quote(lines ...string) string {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	quoted := make([]string, len(lines))
	for i, line := range lines {
		quoted[i] = escape.Replace(show.Safe(line))
	}
	return `"` + strings.Join(quoted, `\n`) + `"`
}
