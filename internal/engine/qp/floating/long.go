package floating

import (
	"math"
	"math/big"

	"github.com/qtp-project/qtp/rational"
)

// longBits leaves a product's two mantissas five words each.
const longBits = 320

// Long is a number of longBits bits. It is always finite: where the other types
// give an infinity or NaN, it gives 0.
type Long struct{ value *big.Float } // nil for 0

func newLong() *big.Float { return new(big.Float).SetPrec(longBits) }

func longOf(f *big.Float) Long {
	if f.Sign() == 0 || f.IsInf() {
		return Long{}
	}
	return Long{f}
}

// Add returns a + b.
func (a Long) Add(b Long) Long {
	switch {
	case a.value == nil:
		return b
	case b.value == nil:
		return a
	}
	return longOf(newLong().Add(a.value, b.value))
}

// Sub returns a - b.
func (a Long) Sub(b Long) Long {
	if a.value == nil || b.value == nil {
		return a.Add(b.Neg())
	}
	return longOf(newLong().Sub(a.value, b.value))
}

// Mul returns a times b.
func (a Long) Mul(b Long) Long {
	if a.value == nil || b.value == nil {
		return Long{}
	}
	return longOf(newLong().Mul(a.value, b.value))
}

// Div returns a / b.
func (a Long) Div(b Long) Long {
	if a.value == nil || b.value == nil {
		return Long{}
	}
	return longOf(newLong().Quo(a.value, b.value))
}

// Neg returns -a.
func (a Long) Neg() Long {
	if a.value == nil {
		return a
	}
	return Long{newLong().Neg(a.value)}
}

// Float implements Number.
func (a Long) Float() float64 {
	if a.value == nil {
		return 0
	}
	f, _ := a.value.Float64()
	return f
}

// Rat implements Number.
func (a Long) Rat() rational.Rat {
	if f := a.Float(); f == 0 || math.IsInf(f, 0) {
		return rational.Rat{}
	}
	r, _ := a.value.Rat(nil)
	return rational.FromBig(r.Num(), r.Denom())
}

// FromFloat implements Number.
func (Long) FromFloat(f float64) Long {
	if math.IsNaN(f) {
		return Long{}
	}
	return longOf(newLong().SetFloat64(f))
}

// FromRat implements Number.
func (Long) FromRat(r rational.Rat) Long {
	num, den := r.Fraction()
	return longOf(newLong().SetInt(num)).Div(longOf(newLong().SetInt(den)))
}

// Scatter implements Number.
func (a Long) Scatter(x []Long, index []int32, values []Long) {
	if a.value == nil {
		return
	}
	product := newLong()
	for k, i := range index {
		if values[k].value != nil {
			x[i] = x[i].Sub(longOf(product.Mul(a.value, values[k].value))) // Sub keeps no second operand
		}
	}
}

// Gather implements Number.
func (a Long) Gather(x []Long, index []int32, values []Long) Long {
	product := newLong()
	for k, i := range index {
		if x[i].value != nil && values[k].value != nil {
			a = a.Sub(longOf(product.Mul(x[i].value, values[k].value)))
		}
	}
	return a
}
