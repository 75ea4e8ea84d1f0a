package update

import (
	"hash/fnv"
	"iter"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/makedb/makedb/engine/internal/rules"
)

// A shuffler reorders goals and prerequisites for --shuffle. The order depends
// only on the seed and the target, so it is the same in every pass.
type shuffler struct {
	reverse, random bool
	seed            uint64
}

func newShuffler(mode string) shuffler {
	seed, err := strconv.ParseUint(mode, 10, 64)
	return shuffler{mode == "reverse", err == nil, seed}
}

func shuffled[T any](s shuffler, target string, list []T) []T {
	if s.reverse {
		slices.Reverse(list)
	} else if s.random {
		hash := fnv.New64()
		hash.Write([]byte(target))
		rand.New(rand.NewPCG(s.seed, hash.Sum64())).Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	}
	return list
}

// order yields f's prerequisites in the order in which to make them.
func (u *Updater) order(f *rules.File) iter.Seq[*rules.Dep] {
	return func(yield func(*rules.Dep) bool) {
		turns := u.turns(f)
		for i := 0; i < len(f.Deps); i++ { //nolint:intrange // the list may change meanwhile
			turn := i
			if i < len(turns) {
				turn = turns[i]
			}
			if !yield(&f.Deps[turn]) {
				return
			}
		}
	}
}

// turns returns the shuffled indexes of f's prerequisites, or nil.
func (u *Updater) turns(f *rules.File) []int {
	if u.shuffler == (shuffler{}) || u.special.notParallel || slices.ContainsFunc(f.Deps, func(d rules.Dep) bool { return d.Wait }) {
		return nil
	}
	turns := make([]int, len(f.Deps))
	for i := range turns {
		turns[i] = i
	}
	return shuffled(u.shuffler, f.Name, turns)
}
