package floating

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/qtp-project/qtp/rational"
)

func TestArithmeticKeepsItsBits(t *testing.T) {
	t.Run("Plain", keepsBits[Plain](50))
	t.Run("Pair", keepsBits[Pair](100))
	t.Run("Long", keepsBits[Long](310))
}

func keepsBits[T Number[T]](bits int) func(*testing.T) {
	return func(t *testing.T) {
		random, unit := rand.New(rand.NewPCG(1, 1)), rational.Int(2).Pow(-bits)
		number := func() rational.Rat {
			return rational.New(random.Int64N(2001)-1000, 1+random.Int64N(1000)).Mul(rational.Int(2).Pow(random.IntN(3) * (random.IntN(200) - 100)))
		}
		for round := range 1000 {
			r, s := number(), number()
			if round%4 == 0 {
				s = r.Add(r.Mul(rational.Int(2).Pow(-random.IntN(400))))
			}
			var zero T
			a, b, larger := zero.FromRat(r), zero.FromRat(s), rational.Max(r.Abs(), s.Abs())
			near := func(what string, got T, want, size rational.Rat) {
				if got.Rat().Sub(want).Abs().Cmp(size.Abs().Mul(unit)) > 0 {
					t.Fatalf("%s of %v and %v: got %v", what, r, s, got.Float())
				}
			}
			near("sum", a.Add(b), r.Add(s), larger)
			near("difference", a.Sub(b), r.Sub(s), larger)
			near("product", a.Mul(b), r.Mul(s), r.Mul(s))
			if !s.IsZero() {
				near("quotient", a.Div(b), r.Div(s), r.Div(s))
			}
			x, want, size := []T{a, b}, s.Sub(r.Mul(s)), s.Abs().Add(r.Mul(s).Abs())
			near("gather", b.Gather(x, []int32{1}, []T{a}), want, size)
			a.Scatter(x, []int32{1}, []T{b})
			near("scatter", x[1], want, size)
			if f := r.Float64(); Of[T](f).Float() != f || math.Abs(a.Float()-f) > math.Abs(f)*1e-15 {
				t.Fatalf("%v does not convert", r)
			}
		}
	}
}
