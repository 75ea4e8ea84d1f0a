package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"time"
)

// A cost is the wall time and peak resident memory of a run.
type cost struct {
	Wall time.Duration
	Peak int64 // bytes
}

// A result is one mode's median cost on one workload.
type result struct {
	mode mode
	cost
	disagreement string // empty when the output was right
}

// startupRepeats multiplies the runs of a workload that lasts a millisecond.
const startupRepeats = 40

// A bench measures workloads.
type bench struct {
	programs programs
	runs     int
	scratch  string
}

// measure runs the modes in turn, round after round, so that a change in the
// machine's load falls on all alike. Every output is compared with GNU make's
// when that is the first mode; without it, only success is required.
func (b *bench) measure(w workload, modes []mode) ([]result, error) {
	runs := b.runs
	if w.kind == startup {
		runs *= startupRepeats
	}
	if err := b.prepare(&w); err != nil {
		return nil, err
	}
	results, costs := make([]result, len(modes)), make([][]cost, len(modes))
	for range runs {
		var want output
		for i, m := range modes {
			c, got, err := b.runOnce(w, m)
			if err != nil {
				return nil, err
			}
			costs[i] = append(costs[i], c)
			switch {
			case m == modeMake && got.status != 0:
				return nil, fmt.Errorf("GNU make fails on %s: %s", w, lastLine(got.stderr))
			case m == modeMake:
				want = got
			case results[i].disagreement == "" && (modes[0] == modeMake || got.status != 0):
				results[i].disagreement = disagreement(m, w.variable, want, got)
			}
		}
	}
	for i, m := range modes {
		results[i].mode, results[i].cost = m, medianCost(costs[i])
	}
	return results, nil
}

// prepare writes a generated workload. A real tree gets one run of make instead:
// even a dry run can create files, and so print more than the next one does.
func (b *bench) prepare(w *workload) error {
	if w.kind != realTree {
		return w.write(filepath.Join(b.scratch, fmt.Sprint(w.name, "-", w.size)))
	}
	_, _, err := b.runOnce(*w, modeMake)
	return err
}

func (b *bench) runOnce(w workload, m mode) (cost, output, error) {
	argv := b.programs.command(m, w)
	r, err := timeCommand(b.scratch, w.dir, argv)
	if err != nil {
		return cost{}, output{}, err
	}
	out, err := readOutput(b.scratch, argv[0], r.Status)
	if slices.ContainsFunc(w.args, isJobs) { // which leaves the order of lines to chance
		slices.Sort(out.stdout)
		slices.Sort(out.stderr)
	}
	return r.cost, out, err
}

// medianCost takes the medians of time and memory separately.
func medianCost(costs []cost) cost {
	walls, peaks := make([]time.Duration, len(costs)), make([]int64, len(costs))
	for i, c := range costs {
		walls[i], peaks[i] = c.Wall, c.Peak
	}
	return cost{median(walls), median(peaks)}
}

func median[T ~int64](values []T) T {
	slices.Sort(values)
	n := len(values)
	return (values[(n-1)/2] + values[n/2]) / 2
}

func ratio[T ~int64](a, b T) float64 { return float64(a) / float64(b) }
