package ldl

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/qtp-project/qtp/internal/engine/qp/floating"
)

// Pairs take one column at a time, so they check the panels.
func TestPanelsGiveTheSameFactor(t *testing.T) {
	random, panels := rand.New(rand.NewPCG(2, 2)), 0
	lengthen := func(values []floating.Plain) (pairs []floating.Pair) {
		for _, v := range values {
			pairs = append(pairs, floating.Of[floating.Pair](v.Float()))
		}
		return pairs
	}
	for n := range 60 {
		m := dominant(n, func(i, j int) bool { return i/7 == j/7 || random.IntN(20) < n%6 })
		pattern, err := Analyse(t.Context(), m.neighbours)
		if err != nil {
			t.Fatal(err)
		}
		var off [][]floating.Pair
		for _, row := range m.off {
			off = append(off, lengthen(row))
		}
		got, want := NewFactor[floating.Plain](pattern), NewFactor[floating.Pair](pattern)
		if got.Compute(t.Context(), m.off, m.diagonal, func(_ int, p floating.Plain) floating.Plain { return p }) != nil ||
			want.Compute(t.Context(), off, lengthen(m.diagonal), func(_ int, p floating.Pair) floating.Pair { return p }) != nil {
			t.Fatal("the factor was not computed")
		}
		for j := range n {
			if pattern.startsPanel(j) {
				panels++
			}
			for k, value := range got.values[j] {
				if math.Abs(value.Float()-want.values[j][k].Float()) > 1e-15 {
					t.Fatalf("order %d, column %d: got %v, want %v", n, j, value, want.values[j][k].Float())
				}
			}
		}
	}
	if panels < 100 {
		t.Errorf("only %d panels", panels)
	}
}
