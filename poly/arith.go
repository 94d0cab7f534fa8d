package poly

import (
	"slices"

	"github.com/qtp-project/qtp/rational"
)

// Sum adds many polynomials at once, where repeated Add would be quadratic.
func Sum(polys ...Poly) Poly {
	switch len(polys) {
	case 0:
		return Poly{}
	case 1:
		return polys[0]
	}
	half := len(polys) / 2
	return Sum(polys[:half]...).Add(Sum(polys[half:]...))
}

// Add returns p + q.
func (p Poly) Add(q Poly) Poly {
	left, right := p.terms, q.terms
	terms := slices.Grow([]Term(nil), len(left)+len(right))
	for len(left) > 0 && len(right) > 0 {
		switch order := compareMonomials(left[0].Monomial, right[0].Monomial); {
		case order < 0:
			terms, left = append(terms, left[0]), left[1:]
		case order > 0:
			terms, right = append(terms, right[0]), right[1:]
		default:
			if c := left[0].Coefficient.Add(right[0].Coefficient); !c.IsZero() {
				terms = append(terms, Term{c, left[0].Monomial})
			}
			left, right = left[1:], right[1:]
		}
	}
	return Poly{append(append(terms, left...), right...)}
}

// Sub returns p - q.
func (p Poly) Sub(q Poly) Poly { return p.Add(q.Neg()) }

// Neg returns -p.
func (p Poly) Neg() Poly { return p.Scale(rational.Int(-1)) }

// Scale returns c times p.
func (p Poly) Scale(c rational.Rat) Poly {
	if c.IsZero() {
		return Poly{}
	}
	return p.mulTerm(Term{Coefficient: c})
}

// mulTerm needs no sorting: multiplying by a monomial keeps the order.
func (p Poly) mulTerm(factor Term) Poly {
	terms := make([]Term, len(p.terms))
	for i, t := range p.terms {
		terms[i] = Term{t.Coefficient.Mul(factor.Coefficient), t.Monomial.mul(factor.Monomial)}
	}
	return Poly{terms}
}

// Mul returns p times q.
func (p Poly) Mul(q Poly) Poly {
	if len(q.terms) > len(p.terms) {
		p, q = q, p
	}
	switch len(q.terms) {
	case 0:
		return Poly{}
	case 1:
		return p.mulTerm(q.terms[0])
	}
	if p.Degree() == 1 && q.Degree() == 1 && len(p.terms) <= alikeInLength*len(q.terms) {
		return p.mulAffine(q)
	}
	// By halves, so that like terms merge before they pile up.
	half := len(q.terms) / 2
	return p.Mul(Poly{q.terms[:half]}).Add(p.Mul(Poly{q.terms[half:]}))
}

// alikeInLength is how many times longer than the other a factor may be for
// mulAffine, which visits every pair of symbols, to be the quicker.
const alikeInLength = 8

// mulAffine multiplies two polynomials of degree 1, as in a sum of squares. Their
// symbols are merged once, and the products then come out in order.
func (p Poly) mulAffine(q Poly) Poly {
	type column struct {
		monomial Monomial
		p, q     rational.Rat
	}
	columns := make([]column, 0, len(p.terms)+len(q.terms))
	for left, right := p.terms, q.terms; len(left)+len(right) > 0; {
		order := len(right) - len(left) // picks the side that is not used up
		if len(left) > 0 && len(right) > 0 {
			order = compareMonomials(left[0].Monomial, right[0].Monomial)
		}
		var c column
		if order <= 0 {
			c.monomial, c.p, left = left[0].Monomial, left[0].Coefficient, left[1:]
		}
		if order >= 0 {
			c.monomial, c.q, right = right[0].Monomial, right[0].Coefficient, right[1:]
		}
		columns = append(columns, c)
	}
	var quadratic, rest []Term
	quadratic = slices.Grow(quadratic, min(len(p.terms)*len(q.terms), len(columns)*(len(columns)+1)/2))
	for i, a := range columns {
		for k, b := range columns[i:] {
			c := a.p.Mul(b.q)
			if k > 0 {
				c = c.Add(a.q.Mul(b.p))
			}
			switch {
			case c.IsZero():
			case len(b.monomial) == 0:
				rest = append(rest, Term{c, a.monomial})
			default:
				quadratic = append(quadratic, Term{c, a.monomial.mul(b.monomial)})
			}
		}
	}
	return Poly{append(quadratic, rest...)}
}

// Pow returns p to the power n, for n >= 0.
func (p Poly) Pow(n int) Poly {
	result := Const(rational.Int(1))
	for ; n > 0; n /= 2 {
		if n%2 == 1 {
			result = result.Mul(p)
		}
		if n > 1 {
			p = p.Mul(p)
		}
	}
	return result
}

// Diff returns the derivative of p with respect to a symbol.
func (p Poly) Diff(symbol string) Poly {
	var terms []Term
	for _, t := range p.terms {
		rest, exponent := t.Monomial.without(symbol)
		if exponent > 1 {
			rest = rest.mul(Monomial{{symbol, exponent - 1}})
		}
		terms = append(terms, Term{t.Coefficient.Mul(rational.Int(int64(exponent))), rest})
	}
	return collect(terms)
}

// Subs replaces the given symbols by their values, all at the same time.
func (p Poly) Subs(values map[string]Poly) Poly {
	parts := make([]Poly, len(p.terms))
	for i, t := range p.terms {
		parts[i] = Const(t.Coefficient)
		for _, power := range t.Monomial {
			value, replaced := values[power.Symbol]
			if !replaced {
				value = Symbol(power.Symbol)
			}
			parts[i] = parts[i].Mul(value.Pow(power.Exponent))
		}
	}
	return Sum(parts...)
}

// At returns the value of p with every symbol set to x.
func (p Poly) At(x rational.Rat) rational.Rat {
	var value rational.Rat
	degree := p.Degree()
	for _, t := range p.terms {
		if next := t.Monomial.Degree(); next < degree {
			value, degree = value.Mul(x.Pow(degree-next)), next
		}
		value = value.Add(t.Coefficient)
	}
	if degree > 0 {
		return value.Mul(x.Pow(degree))
	}
	return value
}

// without returns m with a symbol taken out, and the exponent that it had.
func (m Monomial) without(symbol string) (Monomial, int) {
	i := slices.IndexFunc(m, func(p Power) bool { return p.Symbol == symbol })
	if i < 0 {
		return m, 0
	}
	return slices.Concat(m[:i], m[i+1:]), m[i].Exponent
}
