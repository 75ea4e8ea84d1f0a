package vars

import "testing"

func TestTimelinesFollowAGrowingPast(t *testing.T) {
	var timelines Timelines
	var v Variable
	defs := []*Def{nil} // the i'th takes effect at time 2*i
	for i := 1; i <= 100; i++ {
		v.Def = &Def{Past: &Past{Prev: v.Def, Time: Time(2 * i)}}
		defs = append(defs, v.Def)
		for now := range 2*i + 2 {
			if timelines.At(&v, Time(now)) != defs[now/2] {
				t.Fatalf("of %d definitions, time %d does not get number %d", i, now, now/2)
			}
		}
	}
}
