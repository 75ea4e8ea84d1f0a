package words

import (
	"math/rand/v2"
	"strings"
	"testing"
)

// TestExtendKeepsEveryEarlierValue extends old values as well as the latest, as
// a recorded run does, and compares with plain concatenation.
func TestExtendKeepsEveryEarlierValue(t *testing.T) {
	type value struct {
		got, want string
		roomy     bool
	}
	for seed := range uint64(50) {
		random := rand.New(rand.NewPCG(seed, 0))
		values := []*value{{}}
		for i := range 300 {
			old := values[len(values)-1]
			if random.IntN(5) == 0 {
				old = values[random.IntN(len(values))]
			}
			sep, text := " "[:random.IntN(2)], strings.Repeat(string(rune('a'+i%26)), random.IntN(9))
			values = append(values, &value{Extend(old.got, old.roomy, sep, text), old.want + sep + text, true})
			old.roomy = false
		}
		for i, v := range values {
			if v.got != v.want {
				t.Fatalf("seed %d: value %d is %q, want %q", seed, i, v.got, v.want)
			}
		}
	}
}

func TestExtendSeldomCopies(t *testing.T) {
	copies := testing.AllocsPerRun(1, func() {
		list := Extend("", false, "", "first")
		for range 100_000 {
			list = Extend(list, true, " ", "word")
		}
	})
	if copies > 50 {
		t.Errorf("100,000 appends made %v copies", copies)
	}
}
