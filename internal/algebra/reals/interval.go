package reals

import (
	"context"
	"math"
	"math/big"

	"github.com/ALTree/bigfloat"

	"github.com/qtp-project/qtp/rational"
)

// interval encloses a number. Every operation rounds outwards, so the enclosure
// is a proof. Its ends are never changed.
type interval struct{ low, high *big.Float }

// precision is a number of bits, and does interval arithmetic with that many.
type precision uint

func (p precision) down() *big.Float {
	return new(big.Float).SetPrec(uint(p)).SetMode(big.ToNegativeInf)
}

func (p precision) up() *big.Float {
	return new(big.Float).SetPrec(uint(p)).SetMode(big.ToPositiveInf)
}

func point(x *big.Float) interval { return interval{x, x} }

func whole(n int64) interval { return point(new(big.Float).SetInt64(n)) }

func (p precision) of(r rational.Rat) interval {
	num, den := r.Fraction()
	top, bottom := new(big.Float).SetInt(num), new(big.Float).SetInt(den)
	return interval{p.down().Quo(top, bottom), p.up().Quo(top, bottom)}
}

// sign returns 0 if the interval holds zero.
func (a interval) sign() int {
	if a.low.Sign() == a.high.Sign() {
		return a.low.Sign()
	}
	return 0
}

// exponent returns an e with |x| < 2^e.
func exponent(x *big.Float) int {
	if x.Sign() == 0 {
		return -4 * MaxExponent
	}
	return x.MantExp(nil)
}

func (a interval) exponent() int { return max(exponent(a.low), exponent(a.high)) }

func (a interval) widthExponent() int { return exponent(precision(8).up().Sub(a.high, a.low)) }

// tight reports whether the ends have one sign and about one size.
func (a interval) tight() bool { return a.sign() != 0 && a.widthExponent() < a.exponent()-1 }

func (a interval) neg() interval {
	return interval{new(big.Float).Neg(a.high), new(big.Float).Neg(a.low)}
}

func (p precision) add(a, b interval) interval {
	return interval{p.down().Add(a.low, b.low), p.up().Add(a.high, b.high)}
}

func (p precision) mul(a, b interval) interval {
	switch {
	case a.sign() < 0:
		return p.mul(a.neg(), b).neg()
	case b.sign() < 0:
		return p.mul(a, b.neg()).neg()
	case a.low.Sign() >= 0 && b.low.Sign() >= 0:
		return interval{p.down().Mul(a.low, b.low), p.up().Mul(a.high, b.high)}
	}
	product := interval{p.down().Mul(a.low, b.high), p.up().Mul(a.high, b.high)}
	if other := p.down().Mul(a.high, b.low); other.Cmp(product.low) < 0 {
		product.low = other
	}
	if other := p.up().Mul(a.low, b.low); other.Cmp(product.high) > 0 {
		product.high = other
	}
	return product
}

// inv needs an interval without zero.
func (p precision) inv(a interval) interval {
	one := big.NewFloat(1)
	return interval{p.down().Quo(one, a.high), p.up().Quo(one, a.low)}
}

// sqrt needs a positive interval. It goes through integers, since big.Float does
// not promise the direction in which its own square root rounds.
func (p precision) sqrt(a interval) interval {
	root := func(x *big.Float, extra int64) *big.Float {
		shift := int(p) - exponent(x)/2
		n, _ := new(big.Float).SetMantExp(x, 2*shift).Int(nil)
		result := new(big.Float).SetInt(n.Add(n.Sqrt(n), big.NewInt(extra)))
		return result.SetMantExp(result, -shift)
	}
	return interval{root(a.low, 0), root(a.high, 1)}
}

// exp needs ends below MaxExponent in size. If the context ends it is wrong.
func (p precision) exp(ctx context.Context, a interval) interval {
	return interval{p.expEnd(ctx, a.low, false), p.expEnd(ctx, a.high, true)}
}

// expEnd bounds e^x from above or below. It halves x until Taylor's series is
// short, and squares back. All the terms are positive, so rounding them one way
// gives a bound, and the tail is less than the last term.
func (p precision) expEnd(ctx context.Context, x *big.Float, above bool) *big.Float {
	if x.Sign() < 0 {
		return p.rounded(above).Quo(big.NewFloat(1), p.expEnd(ctx, new(big.Float).Neg(x), !above))
	}
	halvings := max(0, exponent(x)+int(math.Sqrt(float64(p))))
	wide := p + precision(halvings) + 32
	small := new(big.Float).SetMantExp(x, -halvings)
	sum, term := wide.rounded(above).SetInt64(1), wide.rounded(above).SetInt64(1)
	for k := int64(1); exponent(term) > -int(wide) && ctx.Err() == nil; k++ {
		sum.Add(sum, term.Quo(term.Mul(term, small), new(big.Float).SetInt64(k)))
	}
	if above {
		sum.Add(sum, term)
	}
	for ; halvings > 0 && ctx.Err() == nil; halvings-- {
		sum.Mul(sum, sum)
	}
	return p.rounded(above).Set(sum)
}

func (p precision) rounded(above bool) *big.Float {
	if above {
		return p.up()
	}
	return p.down()
}

// guessBits is the most that bigfloat is asked for. Up to here it only reads its
// shared value of pi, so concurrent calls are safe.
const guessBits = 900

// log needs a positive interval. For any guess y, log x = y + log t with
// t = x/e^y, and 1 - 1/t <= log t <= t - 1. So a poor guess widens the answer and
// cannot falsify it, and a good one has its correct bits doubled.
func (p precision) log(ctx context.Context, a interval) interval {
	wide := p + 32
	var guess *big.Float
	if half := p/2 + 32; half <= guessBits {
		guess = guessLog(a.low, half)
	} else {
		guess = half.log(ctx, point(half.down().Set(a.low))).low
	}
	if ctx.Err() != nil {
		return a
	}
	t := wide.mul(a, wide.exp(ctx, point(guess).neg()))
	rest := interval{wide.add(whole(1), wide.inv(t).neg()).low, wide.add(t, whole(-1)).high}
	return p.add(point(guess), rest)
}

// guessLog hands bigfloat a number in [2, 4), away from 1, where it loses bits.
func guessLog(x *big.Float, p precision) *big.Float {
	shift := exponent(x) - 2
	scaled := p.down().Set(new(big.Float).SetMantExp(x, -shift)).SetMode(big.ToNearestEven)
	guess := bigfloat.Log(new(big.Float).SetPrec(uint(p)).SetInt64(2))
	guess.Mul(guess, new(big.Float).SetInt64(int64(shift)))
	return guess.Add(guess, bigfloat.Log(scaled))
}
