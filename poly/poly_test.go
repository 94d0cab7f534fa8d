package poly

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/qtp-project/qtp/rational"
)

func number(n, d int) rational.Rat { return rational.New(int64(n), int64(d)) }

func randomPoly(r *rand.Rand) Poly {
	var sum Poly
	for range r.IntN(6) {
		term := Const(number(r.IntN(9)-4, 1+r.IntN(3)))
		for _, symbol := range []string{"x2", "x10", "y"} {
			term = term.Mul(Symbol(symbol).Pow(r.IntN(3)))
		}
		sum = sum.Add(term)
	}
	return sum
}

func TestArithmeticAgreesWithValues(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 1000 {
		p, q := randomPoly(r), randomPoly(r)
		point := map[string]Poly{"x2": Const(number(r.IntN(9), 7)), "x10": Const(number(-3, 2)), "y": Const(number(r.IntN(9), 1))}
		at := func(f Poly) rational.Rat { value, _ := f.Subs(point).Constant(); return value }
		if !at(p.Mul(q)).Equal(at(p).Mul(at(q))) || !at(p.Sub(q)).Equal(at(p).Sub(at(q))) || !at(p.Pow(3)).Equal(at(p).Pow(3)) {
			t.Fatalf("wrong arithmetic on %v and %v", p, q)
		}
		if !p.Mul(q).Diff("y").Equal(p.Diff("y").Mul(q).Add(p.Mul(q.Diff("y")))) {
			t.Fatalf("the product rule fails on %v and %v", p, q)
		}
	}
}

func TestString(t *testing.T) {
	p := Sum(Symbol("x10"), Symbol("x2").Neg(), Symbol("e1").Pow(2).Scale(number(2, 1)), Symbol("y").Scale(number(3, 2)), Const(number(-1, 4)))
	if got, want := p.String(), "2 e1^2 - x2 + x10 + (3/2)y - 1/4"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDivUndoesMul(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 2000 {
		p, q := randomPoly(r), randomPoly(r)
		got, even, err := p.Mul(q).Div(t.Context(), q)
		if err != nil || even == q.IsZero() || even && !got.Equal(p) {
			t.Fatalf("(%v)(%v) over the second gave %v, %v, %v", p, q, got, even, err)
		}
		if _, even, _ := p.Mul(q).Add(Const(number(1, 1))).Div(t.Context(), q); even && q.Degree() > 0 {
			t.Fatalf("%v left no remainder", q)
		}
	}
}

// The roots are multiples of 1/3 and the ends of 1/2, so multiples of 1/12 meet
// every root and every gap.
func TestFindSignAgainstAGrid(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	end := func() End { return End{number(r.IntN(13)-6, 2), r.IntN(5) > 0, r.IntN(2) == 0} }
	for range 4000 {
		p := Const(number(r.IntN(7)-3, 2))
		for range r.IntN(6) {
			p = p.Mul(FromCoefficients("x", number(r.IntN(13)-6, 3), number(1, 1)))
		}
		if r.IntN(3) == 0 {
			p = p.Mul(FromCoefficients("x", number(1, 50), number(0, 1), number(1, 1)))
		}
		in := Interval{end(), end()}
		seen := map[int]bool{}
		for k := -40; k <= 40; k++ {
			if x := number(k, 12); in.contains(x) {
				seen[p.At(x).Sign()] = true
			}
		}
		for sign := -1; sign <= 1; sign++ {
			w, err := p.FindSign(t.Context(), sign, in)
			if err != nil || (w != nil) != seen[sign] ||
				w != nil && (!w.Low.Equal(w.High) || !in.contains(w.Low) || p.At(w.Low).Sign() != sign) {
				t.Fatalf("sign %d of %v on %v: got %v, %v", sign, p, in, w, err)
			}
		}
	}
}

func TestFindSignAtIrrationalAndCloseRoots(t *testing.T) {
	touch := Symbol("x").Pow(2).Sub(Const(number(2, 1))).Pow(2)
	positive := Interval{Low: End{Finite: true}}
	if w, _ := touch.FindSign(t.Context(), 0, positive); w == nil || w.Low.Decimal(9) != "1.414213562" || w.Low.Equal(w.High) {
		t.Errorf("the zero is %v", w)
	}
	if w, _ := touch.FindSign(t.Context(), -1, Interval{}); w != nil {
		t.Errorf("a square is negative at %v", w)
	}
	dip := touch.Sub(Const(number(1, 10).Pow(80)))
	if w, _ := dip.FindSign(t.Context(), -1, positive); w == nil || dip.At(w.Low).Sign() >= 0 {
		t.Errorf("the dip is at %v", w)
	}
}

func TestFindSignRefuses(t *testing.T) {
	for _, p := range []Poly{Symbol("x").Add(Symbol("y")), Symbol("x").Pow(1001)} {
		if _, err := p.FindSign(t.Context(), 1, Interval{}); err == nil {
			t.Errorf("no error for %v", p)
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Symbol("x").Pow(3).FindSign(ended, 1, Interval{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after the context ended", err)
	}
}
