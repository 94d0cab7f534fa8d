package intpoly

import (
	"context"
	"math/big"
	"slices"

	"github.com/qtp-project/qtp/rational"
)

// Root is the only root of P from Low to High, and a simple one. Either it lies
// strictly between them, or they are equal.
type Root struct {
	P         Poly
	Low, High rational.Rat
}

// RootBound returns a number above the absolute value of every root of p, which
// is not 0: Fujiwara's bound, rounded up to a power of two.
func (p Poly) RootBound() rational.Rat {
	exponent := 0
	for k, c := range p[:p.Degree()] {
		exponent = max(exponent, (c.BitLen()-p.Lead().BitLen()+1)/(p.Degree()-k)+1)
	}
	return rational.Int(2).Pow(exponent + 1)
}

// Roots returns the roots of a squarefree p strictly between low and high, in
// ascending order. Their brackets touch neither each other nor those ends.
//
// The range is mapped to (0, 1). By Descartes' rule, a polynomial q of degree n
// has no root there if the coefficients of (x+1)^n q(1/(x+1)) keep their sign, and
// one root if they change it once. Otherwise the range is halved, which ends by
// Vincent's theorem.
func (p Poly) Roots(ctx context.Context, low, high rational.Rat) ([]Root, error) {
	type span struct {
		q         Poly // p with low and high moved to 0 and 1; nil at a root met exactly
		low, high rational.Rat
	}
	var roots []Root
	for stack := []span{{p.onUnit(ctx, low, high), low, high}}; len(stack) > 0 && ctx.Err() == nil; {
		s := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if s.q == nil {
			roots = append(roots, Root{p, s.low, s.high})
			continue
		}
		reversed := slices.Clone(s.q)
		slices.Reverse(reversed)
		switch reversed.shift(ctx, nil).signChanges() {
		case 0:
		case 1:
			roots = append(roots, p.inside(ctx, s.low, s.high))
		default:
			middle := midpoint(s.low, s.high)
			left := s.q.each(func(k int, c *big.Int) *big.Int { return new(big.Int).Lsh(c, uint(s.q.Degree()-k)) })
			right := left.shift(ctx, nil)
			stack = append(stack, span{right, middle, s.high})
			if right[0].Sign() == 0 {
				stack = append(stack, span{nil, middle, middle})
			}
			stack = append(stack, span{left, s.low, middle})
		}
	}
	return roots, ctx.Err()
}

// onUnit returns a positive multiple of p(low + (high - low) x).
func (p Poly) onUnit(ctx context.Context, low, high rational.Rat) Poly {
	// With low = a/b and y = b (high - low) x, that is p((a + y)/b).
	a, b := low.Fraction()
	moved := p.stretch(big.NewInt(1), b).shift(ctx, a)
	return moved.stretch(high.Sub(low).Mul(rational.FromBigInt(b)).Fraction())
}

// stretch returns den^n p(x num/den).
func (p Poly) stretch(num, den *big.Int) Poly {
	q := make(Poly, len(p))
	power := big.NewInt(1)
	for k, c := range p {
		q[k] = new(big.Int).Mul(c, power)
		power.Mul(power, num)
	}
	power.SetInt64(1)
	for _, c := range slices.Backward(q) {
		c.Mul(c, power)
		power.Mul(power, den)
	}
	return q
}

// shift returns p(x + by), where nil is 1. It stops short if the context ends.
func (p Poly) shift(ctx context.Context, by *big.Int) Poly {
	q := p.each(func(_ int, c *big.Int) *big.Int { return new(big.Int).Set(c) })
	var scratch big.Int
	for i := 0; i < q.Degree() && ctx.Err() == nil; i++ {
		for k := q.Degree(); k > i; k-- {
			if by == nil {
				q[k-1].Add(q[k-1], q[k])
			} else {
				q[k-1].Add(q[k-1], scratch.Mul(q[k], by))
			}
		}
	}
	return q
}

func (p Poly) signChanges() int {
	changes, last := 0, 0
	for _, c := range p {
		if c.Sign() == 0 {
			continue
		}
		if c.Sign() == -last {
			changes++
		}
		last = c.Sign()
	}
	return changes
}

// inside narrows a range with one root until both its ends have moved, since
// they may be roots themselves.
func (p Poly) inside(ctx context.Context, low, high rational.Rat) Root {
	before := p.SignAt(low)
	if before == 0 {
		before = p.Diff().SignAt(low)
	}
	r := Root{p, low, high}
	for (r.Low.Equal(low) || r.High.Equal(high)) && ctx.Err() == nil {
		r = r.cut(midpoint(r.Low, r.High), before)
	}
	return r
}

// cut keeps the side of x that holds the root, given the sign of P below it.
func (r Root) cut(x rational.Rat, before int) Root {
	if x.Cmp(r.Low) <= 0 || x.Cmp(r.High) >= 0 {
		return r
	}
	switch r.P.SignAt(x) {
	case 0:
		r.Low, r.High = x, x
	case before:
		r.Low = x
	default:
		r.High = x
	}
	return r
}

// Narrow returns the root with a bracket shorter than a positive width. It cuts
// the bracket into 2^bits parts and tries the one where the secant crosses zero;
// bits doubles on success, which gives Newton's speed (Abbott's refinement).
func (r Root) Narrow(ctx context.Context, width rational.Rat) (Root, error) {
	before := r.P.SignAt(r.Low)
	for bits := 2; r.High.Sub(r.Low).Cmp(width) >= 0; {
		if err := ctx.Err(); err != nil {
			return r, err
		}
		length := r.High.Sub(r.Low)
		bits = min(bits, length.Div(width).Ceil().BitLen())
		part := length.Div(rational.Int(2).Pow(bits))
		x := r.Low.Add(part.Mul(r.secant(bits)))
		r = r.cut(x, before).cut(x.Add(part), before)
		if r.High.Sub(r.Low).Cmp(part) <= 0 {
			bits *= 2
		} else {
			r, bits = r.cut(midpoint(r.Low, r.High), before), max(2, bits/2)
		}
	}
	return r, nil
}

// secant returns which of the bracket's 2^bits parts its secant crosses zero in.
func (r Root) secant(bits int) rational.Rat {
	low, lowDen := r.P.at(r.Low)
	high, highDen := r.P.at(r.High)
	low.Mul(low, highDen)
	fall := high.Sub(low, high.Mul(high, lowDen))
	return rational.FromBigInt(low.Quo(low.Lsh(low, uint(bits)), fall))
}

// Settle returns the root with Low equal to High if it is rational. A rational
// root is a whole number over P's lead, and a short bracket holds only one such.
func (r Root) Settle(ctx context.Context) (Root, error) {
	lead := rational.FromBigInt(r.P.Lead()).Abs()
	r, err := r.Narrow(ctx, lead.Inv())
	if err != nil {
		return r, err
	}
	return r.cut(r.Low.Mul(lead).Ceil().Div(lead), r.P.SignAt(r.Low)), nil
}

func midpoint(a, b rational.Rat) rational.Rat { return a.Add(b).Mul(rational.New(1, 2)) }
