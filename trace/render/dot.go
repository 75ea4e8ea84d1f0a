package render

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/makedb/makedb/trace"
	"github.com/makedb/makedb/trace/internal/show"
)

// dot writes a graph for Graphviz. What is out of date is filled, a phony target
// is dashed, and each sub-make has a box. In a large graph, files that play the
// same part share a node, unless it is to be full.
func dot(w io.Writer, g trace.Graph, full bool) error {
	out := bufio.NewWriter(w)
	fmt.Fprint(out, "digraph make {\n  rankdir=LR; nodesep=0.15; ranksep=0.7; fontname=\"Helvetica\"; labelloc=b;\n")
	fmt.Fprint(out, "  label=\"\\nfilled: out of date    dashed box: phony    red arrow: newer    dashed arrow: order-only\"; fontsize=10;\n")
	fmt.Fprint(out, "  node [shape=box, style=rounded, fontname=\"Helvetica\", fontsize=11, height=0.3];\n  edge [color=gray45, arrowsize=0.7];\n")
	leader := bundle(g, full)
	members := map[int][]string{}
	byMake := map[trace.Make][]int{}
	var makes []trace.Make
	for i, v := range g.Vertices {
		if members[leader[i]] = append(members[leader[i]], v.Name); leader[i] != i {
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
			fmt.Fprintf(out, "  %s [%s];\n", vertexID(g, i), vertexAttributes(g.Vertices[i], members[i]))
		}
		if m.Label != "" {
			fmt.Fprint(out, "  }\n")
		}
	}
	drawn := map[[2]int]bool{}
	for _, e := range g.Edges {
		if ends := [2]int{leader[e.From], leader[e.To]}; !drawn[ends] {
			drawn[ends] = true
			fmt.Fprintf(out, "  %s -> %s%s;\n", vertexID(g, ends[0]), vertexID(g, ends[1]), edgeAttributes(e))
		}
	}
	fmt.Fprint(out, "}\n")
	return out.Flush()
}

// bundle returns, for each vertex, the one that is drawn for it. Source files are
// bundled if the same targets need them, and objects if the same targets need them
// and they are built from sources and from the same other things.
func bundle(g trace.Graph, full bool) []int {
	const large = 60
	leader := make([]int, len(g.Vertices))
	for i := range leader {
		leader[i] = i
	}
	if len(leader) <= large || full {
		return leader
	}
	for _, sources := range []bool{false, true} {
		parts := make([]map[trace.Edge]bool, len(leader))
		keys := make([][]byte, len(leader))
		note := func(i int, e trace.Edge) {
			if parts[i] == nil {
				parts[i] = map[trace.Edge]bool{}
			}
			if !parts[i][e] {
				parts[i][e], keys[i] = true, fmt.Append(keys[i], e)
			}
		}
		for _, e := range g.Edges {
			if note(e.To, trace.Edge{From: leader[e.From], To: -1, Newer: e.Newer}); !g.Vertices[e.To].Source {
				note(e.From, trace.Edge{From: -1, To: e.To})
			}
		}
		first := map[string]int{}
		for i, v := range g.Vertices {
			if v.Source != sources || v.Goal || v.Failed {
				continue
			}
			v.Name = ""
			key := fmt.Sprint(v, string(keys[i]))
			if _, ok := first[key]; !ok {
				first[key] = i
			}
			leader[i] = first[key]
		}
	}
	return leader
}

func vertexID(g trace.Graph, i int) string {
	if v := g.Vertices[i]; v.Make.Label != "" {
		return quote(fmt.Sprintf("%s (%d)", v.Name, i))
	}
	return quote(g.Vertices[i].Name)
}

func vertexAttributes(v trace.Vertex, names []string) string {
	const listed = 4
	if len(names) > listed+1 {
		names = append(names[:listed:listed], fmt.Sprintf("and %d more", len(names)-listed))
	}
	attributes, styles := "label="+quote(names...), "rounded"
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
