package poly

import (
	"context"
	"errors"

	"github.com/qtp-project/qtp/internal/algebra/intpoly"
	"github.com/qtp-project/qtp/rational"
)

// End is one end of an Interval. The zero value is no end.
type End struct {
	Value  rational.Rat
	Finite bool
	Open   bool // Value itself is left out
}

// Interval is a range of real numbers. The zero value is the whole line.
type Interval struct{ Low, High End }

// Between returns the interval from low to high, with both included.
func Between(low, high rational.Rat) Interval {
	return Interval{End{Value: low, Finite: true}, End{Value: high, Finite: true}}
}

func (in Interval) contains(x rational.Rat) bool {
	return in.Low.admits(x.Cmp(in.Low.Value)) && in.High.admits(in.High.Value.Cmp(x))
}

func (e End) admits(side int) bool { return !e.Finite || side > 0 || side == 0 && !e.Open }

// Witness locates a real number. It is Low if Low equals High, and otherwise an
// irrational number strictly between them.
type Witness struct{ Low, High rational.Rat }

// FindSign returns a point of the interval at which p has the given sign (-1, 0
// or 1), or nil if there is none. So p >= 0 throughout if no point has sign -1,
// and p > 0 if none has sign 0 either. The answer is exact, and only a witness
// for sign 0 can be irrational.
//
// It is an error if p has several symbols or a degree above 1000, if its
// coefficients are too long, or if the context ends.
func (p Poly) FindSign(ctx context.Context, sign int, in Interval) (*Witness, error) {
	if err := intpoly.CheckDegree(p.Degree()); err != nil {
		return nil, err
	}
	c, ok := p.Coefficients()
	if !ok {
		return nil, errors.New("the sign of a polynomial in several symbols cannot be decided")
	}
	for _, end := range []End{in.Low, in.High} {
		if end.Finite && in.contains(end.Value) && p.At(end.Value).Sign() == sign {
			return &Witness{end.Value, end.Value}, nil
		}
	}
	bounded := in.Low.Finite && in.High.Finite
	switch {
	case bounded && in.Low.Value.Cmp(in.High.Value) >= 0:
		return nil, nil
	case p.Degree() == 0:
		return p.sample(sign, in.Low, in.High), nil
	case bounded && p.Degree() <= 2 && sign != 0 && !in.Low.Open && !in.High.Open:
		// Beside the ends, only the vertex can be extreme.
		if p.Degree() == 2 {
			if x := c[1].Div(c[2]).Mul(rational.New(-1, 2)); in.contains(x) && p.At(x).Sign() == sign {
				return &Witness{x, x}, nil
			}
		}
		return nil, nil
	}
	return p.findInside(ctx, sign, in, intpoly.Of(c))
}

// findInside isolates the roots strictly inside the interval. The sign is
// constant between them, so one sample from each gap tells all.
func (p Poly) findInside(ctx context.Context, sign int, in Interval, whole intpoly.Poly) (*Witness, error) {
	simple, err := whole.Squarefree(ctx)
	if err != nil {
		return nil, err
	}
	low, high := simple.RootBound().Neg(), simple.RootBound()
	if in.Low.Finite {
		low = rational.Max(low, in.Low.Value)
	}
	if in.High.Finite {
		high = rational.Min(high, in.High.Value)
	}
	var roots []intpoly.Root
	if low.Cmp(high) < 0 {
		if roots, err = simple.Roots(ctx, low, high); err != nil {
			return nil, err
		}
	}
	if sign == 0 {
		return firstZero(ctx, roots)
	}
	from := in.Low
	for _, root := range roots {
		if witness := p.sample(sign, from, End{Value: root.Low, Finite: true}); witness != nil {
			return witness, nil
		}
		from = End{Value: root.High, Finite: true}
	}
	return p.sample(sign, from, in.High), nil
}

// firstZero prefers a rational root, and brackets another to a dozen places.
func firstZero(ctx context.Context, roots []intpoly.Root) (*Witness, error) {
	if len(roots) == 0 {
		return nil, nil
	}
	for _, root := range roots {
		root, err := root.Settle(ctx)
		if err != nil {
			return nil, err
		}
		if root.Low.Equal(root.High) {
			return &Witness{root.Low, root.High}, nil
		}
	}
	root, err := roots[0].Narrow(ctx, rational.New(1, 1e12))
	if err != nil {
		return nil, err
	}
	return &Witness{root.Low, root.High}, nil
}

// sample tries the sign at one short number strictly between two ends.
func (p Poly) sample(sign int, low, high End) *Witness {
	low.Open, high.Open = true, true
	gap, one := Interval{low, high}, rational.Int(1)
	var x rational.Rat
	for scale := one; !gap.contains(x); scale = scale.Mul(rational.Max(scale, rational.Int(2))) {
		if low.Finite && low.Value.Sign() >= 0 {
			x = low.Value.Mul(scale).Floor().Add(one).Div(scale)
		} else {
			x = high.Value.Mul(scale).Ceil().Sub(one).Div(scale)
		}
	}
	if p.At(x).Sign() != sign {
		return nil
	}
	return &Witness{x, x}
}
