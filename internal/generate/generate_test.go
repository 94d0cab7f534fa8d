package generate

import (
	"fmt"
	"testing"

	"github.com/qtp-project/qtp/rational"
)

func TestOhuchiKajiKeepsToThePapersRanges(t *testing.T) {
	fill := rational.New(3, 10)
	for paperCase, most := range map[int][2]int64{1: {10, 1}, 2: {5, 2}, 3: {2, 5}, 4: {1, 10}} {
		p, err := OhuchiKaji(Options{Rows: 30, Columns: 40, Case: paperCase, Fill: fill, Seed: 7})
		if err != nil {
			t.Fatal(err)
		}
		var firstRow rational.Rat
		for cell := range 30 * 40 {
			a, b := p.Coefficient(cell, 1), p.Coefficient(cell, 2)
			lower, upper := p.CellLimits(cell)
			if a.Sign() < 0 || a.Cmp(rational.Int(most[0])) > 0 || b.Sign() <= 0 || b.Cmp(rational.Int(most[1])) > 0 {
				t.Fatalf("case %d has the cost %v", paperCase, p.CellCost(cell))
			}
			if lower.Sign() < 0 || lower.Cmp(upper.Value) >= 0 || upper.Value.Cmp(rational.Int(100)) > 0 {
				t.Fatalf("case %d has the bounds %v and %v", paperCase, lower, upper.Value)
			}
			if cell < 40 {
				firstRow = firstRow.Add(lower).Add(upper.Value.Sub(lower).Mul(fill))
			}
		}
		if !firstRow.Equal(p.Supply[0]) || !p.Surplus().IsZero() {
			t.Errorf("case %d: supply %v, want %v; surplus %v", paperCase, p.Supply[0], firstRow, p.Surplus())
		}
	}
}

func TestASeedNamesOneProblemForEver(t *testing.T) {
	p, err := OhuchiKaji(Options{Rows: 2, Columns: 2, Case: 1, Fill: rational.New(1, 2), Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	const want = "(21/25)x^2 + (341/100)x [85/2 343/2] [130 84]"
	if got := fmt.Sprint(p.CellCost(3), p.Supply, p.Demand); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestFamiliesAreBalanced(t *testing.T) {
	for _, family := range append(Hard(), Linear, LinearBounded) {
		for _, size := range [][2]int{{1, 1}, {7, 31}, {31, 7}} {
			p, err := family.Instance(size[0], size[1], 3)
			if err != nil {
				t.Fatal(err)
			}
			if err := p.Validate(); err != nil || !p.Surplus().IsZero() {
				t.Errorf("%s %v: %v, surplus %v", family, size, err, p.Surplus())
			}
		}
	}
}

func TestBadArguments(t *testing.T) {
	for _, o := range []Options{
		{Rows: 0, Columns: 2, Case: 1}, {Rows: 2, Columns: -1, Case: 1}, {Rows: 1 << 30, Columns: 1 << 30, Case: 1},
		{Rows: 2, Columns: 2, Case: 0}, {Rows: 2, Columns: 2, Case: 5},
		{Rows: 2, Columns: 2, Case: 1, Fill: rational.Int(-1)}, {Rows: 2, Columns: 2, Case: 1, Fill: rational.New(11, 10)},
	} {
		if _, err := OhuchiKaji(o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
	if _, err := Family("other").Instance(2, 2, 1); err == nil {
		t.Error("an unknown family was accepted")
	}
}
