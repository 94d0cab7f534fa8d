package reals

import (
	"context"
	"errors"
	"math"

	"github.com/qtp-project/qtp/rational"
)

// mostRootBits bounds the numbers that are tested for being a perfect power.
const mostRootBits = 1 << 17

// Exp returns e to the power x.
func (x *Real) Exp(ctx context.Context) (*Real, error) {
	switch {
	case x.is(0):
		return fromInt(1), nil
	case x.op == opLog:
		return x.operands[0], nil
	}
	return apply(ctx, opExp, x)
}

// Log returns the natural logarithm of x.
func (x *Real) Log(ctx context.Context) (*Real, error) {
	switch sign, err := x.Sign(ctx); {
	case err != nil:
		return nil, err
	case sign <= 0:
		return nil, errors.New("only a positive number has a logarithm")
	case x.is(1):
		return fromInt(0), nil
	case x.op == opExp:
		return x.operands[0], nil
	}
	return apply(ctx, opLog, x)
}

// LogTo returns the logarithm of x to a base. It is exact where that is a whole
// number or a short fraction.
func (x *Real) LogTo(ctx context.Context, base *Real) (*Real, error) {
	// Any fraction with a denominator up to 6 is a whole number of sixtieths.
	const parts, mostParts = 60, 1 << 20
	const near = 1e-9 // a guess this close is worth testing exactly
	if base.is(1) {
		return nil, errors.New("1 cannot be the base of a logarithm")
	}
	top, err := x.Log(ctx)
	if err != nil {
		return nil, err
	}
	bottom, err := base.Log(ctx)
	if err != nil {
		return nil, err
	}
	quotient, err := top.Div(ctx, bottom)
	if err != nil || quotient.rough == nil {
		return quotient, err
	}
	estimate, _ := quotient.rough.low.Float64()
	nearest := math.Round(estimate * parts)
	if math.Abs(nearest) > mostParts || math.Abs(nearest/parts-estimate) > near {
		return quotient, nil
	}
	guess := FromRat(rational.New(int64(nearest), parts))
	if power, err := base.Pow(ctx, guess); err == nil {
		if side, err := power.Cmp(ctx, x); err == nil && side == 0 {
			return guess, nil
		}
	}
	return quotient, ctx.Err()
}

// Sqrt returns the square root of x.
func (x *Real) Sqrt(ctx context.Context) (*Real, error) { return x.root(ctx, 2) }

// root returns the real k-th root.
func (x *Real) root(ctx context.Context, k int) (*Real, error) {
	switch sign, err := x.Sign(ctx); {
	case err != nil:
		return nil, err
	case sign == 0:
		return fromInt(0), nil
	case sign < 0 && k%2 == 0:
		return nil, errors.New("a negative number has no real square root, nor any other even root")
	case sign < 0:
		if x, err = x.Neg(ctx); err != nil {
			return nil, err
		}
		if x, err = x.root(ctx, k); err != nil {
			return nil, err
		}
		return x.Neg(ctx)
	}
	if r, ok := x.Rat(); ok && r.BitLen() <= mostRootBits {
		if exact, ok := exactRoot(r, k); ok {
			return FromRat(exact), nil
		}
		if k == 2 && 2*r.BitLen() <= mostSurdBits {
			return fromSurd(surdSqrt(r)), nil
		}
	}
	return (&Real{op: opRoot, operands: []*Real{x}, index: k}).finish(ctx)
}

// Pow returns x to the power y. A negative x needs a fraction with an odd denominator.
func (x *Real) Pow(ctx context.Context, y *Real) (*Real, error) {
	if r, ok := y.Rat(); ok && r.BitLen() < 32 {
		num, den, _ := r.Words()
		return x.powFraction(ctx, num, den)
	}
	sign, err := x.Sign(ctx)
	if err != nil {
		return nil, err
	}
	if sign < 0 {
		return nil, errors.New("a negative number can be raised only to a whole number or a short fraction with an odd denominator")
	}
	if sign == 0 {
		if sign, err = y.Sign(ctx); err != nil {
			return nil, err
		}
		return x.powFraction(ctx, int64(sign), 1)
	}
	if x, err = x.Log(ctx); err != nil {
		return nil, err
	}
	if x, err = x.Mul(ctx, y); err != nil {
		return nil, err
	}
	return x.Exp(ctx)
}

func (x *Real) powFraction(ctx context.Context, num, den int64) (*Real, error) {
	var err error
	if x.op == opExp {
		if x, err = x.operands[0].Mul(ctx, FromRat(rational.New(num, den))); err != nil {
			return nil, err
		}
		return x.Exp(ctx)
	}
	if den > 1 {
		if x, err = x.root(ctx, int(den)); err != nil {
			return nil, err
		}
	}
	if x.op == opRoot && num%int64(x.index) == 0 {
		return x.operands[0].powFraction(ctx, num/int64(x.index), 1)
	}
	power := fromInt(1)
	for n := max(num, -num); n > 0; n /= 2 {
		if n%2 == 1 {
			if power, err = power.Mul(ctx, x); err != nil {
				return nil, err
			}
		}
		if n > 1 {
			if x, err = x.Mul(ctx, x); err != nil {
				return nil, err
			}
		}
	}
	if num < 0 {
		return fromInt(1).Div(ctx, power)
	}
	return power, nil
}
