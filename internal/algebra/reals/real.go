// Package reals provides irrational numbers: surds, roots of polynomials, and
// whatever arithmetic, powers, exp and log make of them.
//
// A number keeps the expression that made it, and is enclosed in an interval to
// as many bits as a question needs. So every digit and every comparison is
// proven. Two algebraic numbers are also proven equal when they are. With exp or
// log that may be out of reach, and the answer is ErrUndecided.
package reals

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"

	"github.com/qtp-project/qtp/internal/algebra/intpoly"
	"github.com/qtp-project/qtp/rational"
)

// ErrUndecided reports two numbers that could be neither told apart nor proven equal.
var ErrUndecided = errors.New("the numbers agree to more than 2,000 decimal places, which does not prove them equal")

var errDivision = errors.New("division by zero")

type operation byte

const (
	opSurd operation = iota
	opIsolated
	opAdd
	opMul
	opInv
	opRoot
	opExp
	opLog
)

// Real is an immutable real number, safe to share between goroutines.
type Real struct {
	op       operation
	operands []*Real
	surd     surd         // of opSurd
	isolated intpoly.Root // of opIsolated
	index    int          // which root: the k of a k-th root, or the place among a polynomial's

	name  [sha256.Size]byte // the same for the same expression
	depth int
	rough *interval // an enclosure at roughBits, or nil if that is too few
}

// FromRat returns a rational number as a Real.
func FromRat(r rational.Rat) *Real { return fromSurd(surdOf(r)) }

func fromInt(n int64) *Real { return FromRat(rational.Int(n)) }

func fromSurd(s surd) *Real {
	x := &Real{surd: s}
	rough := roughBits.ofSurd(s)
	x.name, x.rough = x.hash(), &rough
	return x
}

func (x *Real) hash() [sha256.Size]byte {
	text := fmt.Appendf(nil, "%d %d %x", x.op, x.index, x.isolated.P)
	for _, t := range x.surd {
		num, den := t.coefficient.Fraction()
		text = fmt.Appendf(text, " %x/%x %v", num, den, t.radicand)
	}
	for _, operand := range x.operands {
		text = append(text, operand.name[:]...)
	}
	return sha256.Sum256(text)
}

// finish names and encloses a new expression.
func (x *Real) finish(ctx context.Context) (*Real, error) {
	for _, operand := range x.operands {
		x.depth = max(x.depth, operand.depth+1)
	}
	if x.depth > MaxDepth {
		return nil, &intpoly.LimitError{What: "the number of operations behind an inexact number", Limit: MaxDepth}
	}
	x.name = x.hash()
	var err error
	x.rough, err = (&evaluation{ctx: ctx, bits: roughBits}).compute(x)
	return x, err
}

func apply(ctx context.Context, op operation, operands ...*Real) (*Real, error) {
	return (&Real{op: op, operands: operands}).finish(ctx)
}

// Rat returns x as a fraction, if it is held as one.
func (x *Real) Rat() (rational.Rat, bool) {
	r, ok := x.surd.rational()
	return r, ok && x.op == opSurd
}

func (x *Real) is(n int64) bool {
	r, ok := x.Rat()
	return ok && r.Equal(rational.Int(n))
}

// ClosedForm returns x in square roots, as "(1 + sqrt(5))/2", if it is held so.
func (x *Real) ClosedForm() (string, bool) { return x.surd.String(), x.op == opSurd }

// Add returns x + y.
func (x *Real) Add(ctx context.Context, y *Real) (*Real, error) {
	switch {
	case x.is(0):
		return y, nil
	case y.is(0):
		return x, nil
	case x.op == opSurd && y.op == opSurd:
		if sum := x.surd.add(y.surd); sum.short() {
			return fromSurd(sum), nil
		}
	}
	return commute(ctx, opAdd, x, y)
}

// commute orders the operands, so that x + y and y + x are one expression.
func commute(ctx context.Context, op operation, x, y *Real) (*Real, error) {
	if string(x.name[:]) > string(y.name[:]) {
		x, y = y, x
	}
	return apply(ctx, op, x, y)
}

// Neg returns -x.
func (x *Real) Neg(ctx context.Context) (*Real, error) { return x.Mul(ctx, fromInt(-1)) }

// Sub returns x - y.
func (x *Real) Sub(ctx context.Context, y *Real) (*Real, error) {
	if x.name == y.name {
		return fromInt(0), nil
	}
	negated, err := y.Neg(ctx)
	if err != nil {
		return nil, err
	}
	return x.Add(ctx, negated)
}

// Mul returns x times y.
func (x *Real) Mul(ctx context.Context, y *Real) (*Real, error) {
	switch {
	case x.is(0) || y.is(1):
		return x, nil
	case y.is(0) || x.is(1):
		return y, nil
	case x.op == opSurd && y.op == opSurd:
		if product := x.surd.mul(y.surd); product.short() {
			return fromSurd(product), nil
		}
	}
	return commute(ctx, opMul, x, y)
}

// Div returns x / y.
func (x *Real) Div(ctx context.Context, y *Real) (*Real, error) {
	sign, err := y.Sign(ctx)
	switch {
	case err != nil:
		return nil, err
	case sign == 0:
		return nil, errDivision
	case x.name == y.name:
		return fromInt(1), nil
	case y.op == opSurd && len(y.surd) <= 2:
		return x.Mul(ctx, fromSurd(y.surd.inv()))
	}
	inverse, err := apply(ctx, opInv, y)
	if err != nil {
		return nil, err
	}
	return x.Mul(ctx, inverse)
}
