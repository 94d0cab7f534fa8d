package reals

import (
	"context"
	"crypto/sha256"
	"math"
	"math/big"

	"github.com/qtp-project/qtp/internal/algebra/intpoly"
	"github.com/qtp-project/qtp/rational"
)

// roughBits is enough for most comparisons and for printing.
const roughBits precision = 128

// evaluation encloses an expression at one precision, each shared part once.
type evaluation struct {
	ctx  context.Context
	bits precision
	done map[[sha256.Size]byte]*interval
}

func errSize() error {
	return &intpoly.LimitError{What: "the number's binary exponent", Limit: MaxExponent}
}

// enclose returns nil if the precision is too low to say anything.
func (e *evaluation) enclose(x *Real) (*interval, error) {
	if e.bits == roughBits {
		return x.rough, nil
	}
	if known, ok := e.done[x.name]; ok {
		return known, nil
	}
	found, err := e.compute(x)
	e.done[x.name] = found
	return found, err
}

func (e *evaluation) compute(x *Real) (*interval, error) {
	var in [2]interval
	for i, operand := range x.operands {
		found, err := e.enclose(operand)
		if found == nil {
			return nil, err
		}
		in[i] = *found
	}
	if (x.op == opInv || x.op == opRoot || x.op == opLog) && in[0].sign() == 0 {
		return nil, nil
	}
	if x.op == opExp && in[0].exponent() > exponent(big.NewFloat(MaxExponent)) {
		return nil, tooLargeIf(in[0].tight())
	}
	result, err := e.operate(x, in[0], in[1])
	if err != nil {
		return nil, err
	}
	if err := e.ctx.Err(); err != nil {
		return nil, err
	}
	// Ends kept in range cannot overflow or vanish in the next operation.
	for _, end := range []*big.Float{result.low, result.high} {
		if size := end.MantExp(nil); max(size, -size) > MaxExponent {
			return nil, tooLargeIf(result.tight())
		}
	}
	return &result, nil
}

// tooLargeIf blames the number only if its enclosure is tight.
func tooLargeIf(tight bool) error {
	if tight {
		return errSize()
	}
	return nil
}

func (e *evaluation) operate(x *Real, a, b interval) (interval, error) {
	p := e.bits
	switch x.op {
	case opSurd:
		return p.ofSurd(x.surd), nil
	case opIsolated:
		root, err := x.isolated.Narrow(e.ctx, rational.Int(2).Pow(-int(p)))
		return interval{p.of(root.Low).low, p.of(root.High).high}, err
	case opAdd:
		return p.add(a, b), nil
	case opMul:
		return p.mul(a, b), nil
	case opInv:
		return p.inv(a), nil
	case opExp:
		return p.exp(e.ctx, a), nil
	case opLog:
		return p.log(e.ctx, a), nil
	}
	if x.index == 2 {
		return p.sqrt(a), nil
	}
	if a.widthExponent() >= exponent(a.low)-1 {
		// The bounds on a logarithm are loose for so wide a range; take each end alone.
		a = interval{p.log(e.ctx, point(a.low)).low, p.log(e.ctx, point(a.high)).high}
	} else {
		a = p.log(e.ctx, a)
	}
	if err := e.ctx.Err(); err != nil {
		return a, err
	}
	return p.exp(e.ctx, p.mul(a, p.inv(whole(int64(x.index))))), nil
}

func (p precision) ofSurd(s surd) interval {
	sum := whole(0)
	for _, t := range s {
		term := p.of(t.coefficient)
		if !t.radicand.Equal(rational.Int(1)) {
			term = p.mul(term, p.sqrt(p.of(t.radicand)))
		}
		sum = p.add(sum, term)
	}
	return sum
}

// refine encloses x ever more tightly, until missing says that no more bits are
// wanted. Otherwise it guesses how many more.
func (x *Real) refine(ctx context.Context, missing func(interval, precision) int) (interval, error) {
	for bits := roughBits; ; {
		e := evaluation{ctx, bits, map[[sha256.Size]byte]*interval{}}
		found, err := e.enclose(x)
		if err != nil {
			return interval{}, err
		}
		more := int(bits)
		if found != nil {
			if more = missing(*found, bits); more <= 0 {
				return *found, nil
			}
		}
		if bits == MaxPrecision {
			return interval{}, &intpoly.LimitError{What: "the precision needed, in bits,", Limit: MaxPrecision}
		}
		bits = min(bits+max(bits/2, precision(more)+64), MaxPrecision)
	}
}

// separation returns an s such that x is 0 or at least 2^-s in size. It is
// infinite if x holds exp or log.
//
// The bound is that of Burnikel, Funke, Mehlhorn, Schirra and Schmitt. Write x
// as a quotient of algebraic integers whose conjugates are at most U and L in
// size, in a field of degree at most D. The numerator's norm is a whole number,
// so unless it is 0, |x| >= 1/(U^(D-1) L).
func (x *Real) separation() float64 {
	s := separator{degree: 1, done: map[[sha256.Size]byte]height{}, radicands: map[string]bool{"1": true}}
	h := s.measure(x)
	if bound := (s.degree-1)*h.upper + h.lower; !math.IsNaN(bound) {
		return bound
	}
	return math.Inf(1)
}

// height holds the logarithms of U and L, rounded up to whole numbers. They are
// floats so that they saturate; any small enough to use is exact.
type height struct{ upper, lower float64 }

type separator struct {
	degree    float64
	done      map[[sha256.Size]byte]height
	radicands map[string]bool
}

func (s *separator) measure(x *Real) height {
	if known, ok := s.done[x.name]; ok {
		return known
	}
	var in [2]height
	for i, operand := range x.operands {
		in[i] = s.measure(operand)
	}
	h, a, b := height{math.Inf(1), math.Inf(1)}, in[0], in[1]
	switch x.op {
	case opSurd:
		h = s.measureSurd(x.surd)
	case opIsolated:
		p := x.isolated.P
		s.degree *= float64(p.Degree())
		h = height{float64(p.Lead().BitLen() + p.RootBound().BitLen()), float64(p.Lead().BitLen())}
	case opAdd:
		h = height{max(a.upper+b.lower, a.lower+b.upper) + 1, a.lower + b.lower}
	case opMul:
		h = height{a.upper + b.upper, a.lower + b.lower}
	case opInv:
		h = height{a.lower, a.upper}
	case opRoot:
		k := float64(x.index)
		s.degree *= k
		h = height{math.Ceil(a.upper/k) + a.lower, a.lower}
	}
	s.done[x.name] = h
	return h
}

func (s *separator) measureSurd(terms surd) height {
	nums, den := terms.overOne()
	longest := 0
	for i, t := range terms {
		longest = max(longest, nums[i].BitLen()+(t.radicand.BitLen()+1)/2)
		if name := t.radicand.String(); !s.radicands[name] {
			s.radicands[name] = true
			s.degree *= 2
		}
	}
	return height{float64(longest + max(0, len(terms)-1)), float64(den.BitLen())}
}
