// Package intpoly provides dense polynomials in one symbol with integer
// coefficients: common divisors and isolated real roots. It is the working form
// behind poly's signs and the algebra's roots and factors.
package intpoly

import (
	"context"
	"math/big"
	"slices"

	"github.com/qtp-project/qtp/rational"
)

// Poly holds the coefficients, the constant first and the last not zero. Nil is
// 0. No function changes a coefficient of its argument.
type Poly []*big.Int

// Of returns the positive multiple of the given polynomial whose coefficients
// are whole and have no common factor.
func Of(coefficients []rational.Rat) Poly {
	scale := big.NewInt(1)
	for _, c := range coefficients {
		_, den := c.Fraction()
		common := new(big.Int).GCD(nil, nil, scale, den)
		scale.Mul(scale, common.Quo(den, common))
	}
	p := make(Poly, len(coefficients))
	for k, c := range coefficients {
		num, den := c.Fraction()
		p[k] = new(big.Int).Quo(scale, den)
		p[k].Mul(p[k], num)
	}
	return p.Trim().Primitive()
}

// Rats returns the coefficients as rationals.
func (p Poly) Rats() []rational.Rat {
	rats := make([]rational.Rat, len(p))
	for k, c := range p {
		rats[k] = rational.FromBigInt(c)
	}
	return rats
}

// Degree returns the degree, which is -1 for 0.
func (p Poly) Degree() int { return len(p) - 1 }

// Lead returns the last coefficient of a polynomial that is not 0.
func (p Poly) Lead() *big.Int { return p[len(p)-1] }

// Trim drops zeros from the high end.
func (p Poly) Trim() Poly {
	for len(p) > 0 && p.Lead().Sign() == 0 {
		p = p[:len(p)-1]
	}
	return p
}

// Bits returns the length of the longest coefficient.
func (p Poly) Bits() int {
	bits := 0
	for _, c := range p {
		bits = max(bits, c.BitLen())
	}
	return bits
}

// Primitive divides p by the positive common factor of its coefficients.
func (p Poly) Primitive() Poly {
	content := new(big.Int)
	for _, c := range slices.Backward(p) {
		if content.GCD(nil, nil, content, c).BitLen() == 1 {
			return p
		}
	}
	return p.each(func(_ int, c *big.Int) *big.Int { return new(big.Int).Quo(c, content) })
}

// Positive returns whichever of p and -p has a positive lead.
func (p Poly) Positive() Poly {
	if len(p) == 0 || p.Lead().Sign() > 0 {
		return p
	}
	return p.each(func(_ int, c *big.Int) *big.Int { return new(big.Int).Neg(c) })
}

func (p Poly) each(f func(k int, c *big.Int) *big.Int) Poly {
	q := make(Poly, len(p))
	for k, c := range p {
		q[k] = f(k, c)
	}
	return q
}

// Diff returns the derivative.
func (p Poly) Diff() Poly {
	if len(p) == 0 {
		return nil
	}
	return p[1:].each(func(k int, c *big.Int) *big.Int { return new(big.Int).Mul(c, big.NewInt(int64(k+1))) })
}

// at returns p(x) as a fraction with a positive denominator, not in lowest terms.
func (p Poly) at(x rational.Rat) (num, den *big.Int) {
	top, bottom := x.Fraction()
	num, den = new(big.Int), big.NewInt(1)
	var term big.Int
	for k, c := range slices.Backward(p) {
		num.Add(num.Mul(num, top), term.Mul(c, den))
		if k > 0 {
			den.Mul(den, bottom)
		}
	}
	return num, den
}

// SignAt returns the sign of p(x).
func (p Poly) SignAt(x rational.Rat) int {
	num, _ := p.at(x)
	return num.Sign()
}

// Div returns p/q for q other than 0, and whether that has whole coefficients
// and no remainder. It also reports false if the context has ended.
func (p Poly) Div(ctx context.Context, q Poly) (Poly, bool) {
	if len(p) < len(q) {
		return nil, len(p) == 0
	}
	rest := p.each(func(_ int, c *big.Int) *big.Int { return new(big.Int).Set(c) })
	quotient := make(Poly, len(p)-len(q)+1)
	// Mignotte's bound on a true factor stops a false one before it grows.
	mostBits := p.Bits() + 2*len(p)
	var scratch big.Int
	for k := range slices.Backward(quotient) {
		quotient[k], _ = new(big.Int).QuoRem(rest[k+q.Degree()], q.Lead(), &scratch)
		if scratch.Sign() != 0 || quotient[k].BitLen() > mostBits || ctx.Err() != nil {
			return nil, false
		}
		for i, c := range q {
			rest[k+i].Sub(rest[k+i], scratch.Mul(c, quotient[k]))
		}
	}
	return quotient, len(rest.Trim()) == 0
}

// GCD returns the greatest common divisor of two polynomials other than 0,
// primitive and with a positive lead.
//
// It follows Char, Geddes and Gonnet: take the gcd of the integers p(B) and q(B)
// and read its digits in base B as coefficients. Once B is more than twice the
// coefficients, a reading that divides both is the answer. A false common factor
// divides the cofactors' resultant, so some B is large enough.
func GCD(ctx context.Context, p, q Poly) (Poly, error) {
	p, q = p.Primitive(), q.Primitive()
	if len(p) == 1 || len(q) == 1 {
		return Poly{big.NewInt(1)}, nil
	}
	for bits := max(p.Bits(), q.Bits()) + 8; ; bits *= 2 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if bits*min(len(p), len(q)) > MaxPackedBits {
			return nil, &LimitError{"the polynomial's size in bits", MaxPackedBits}
		}
		divisor := Unpack(new(big.Int).GCD(nil, nil, p.pack(bits), q.pack(bits)), bits).Primitive()
		if _, even := p.Div(ctx, divisor); !even {
			continue
		}
		if _, even := q.Div(ctx, divisor); even {
			return divisor, nil
		}
	}
}

// pack returns p(2^bits).
func (p Poly) pack(bits int) *big.Int {
	value := new(big.Int)
	for _, c := range slices.Backward(p) {
		value.Add(value.Lsh(value, uint(bits)), c)
	}
	return value
}

// Unpack returns the polynomial with the smallest coefficients whose value at
// 2^bits is the given one.
func Unpack(value *big.Int, bits int) Poly {
	var p Poly
	half := new(big.Int).Lsh(big.NewInt(1), uint(bits-1))
	for value.Sign() != 0 {
		high := new(big.Int).Add(value, half)
		high.Rsh(high, uint(bits))
		digit := new(big.Int).Lsh(high, uint(bits))
		p, value = append(p, new(big.Int).Set(digit.Sub(value, digit))), high
	}
	return p
}

// Squarefree returns a polynomial with the roots of p, which is not 0, each once.
func (p Poly) Squarefree(ctx context.Context) (Poly, error) {
	if p.Degree() < 2 {
		return p, nil
	}
	repeated, err := GCD(ctx, p, p.Diff())
	if err != nil {
		return nil, err
	}
	simple, _ := p.Div(ctx, repeated)
	return simple, ctx.Err()
}
