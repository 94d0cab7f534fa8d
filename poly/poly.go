// Package poly provides polynomials in any number of symbols with exact
// rational coefficients.
package poly

import (
	"slices"

	"github.com/qtp-project/qtp/rational"
)

// Term is a coefficient times a monomial.
type Term struct {
	Coefficient rational.Rat
	Monomial    Monomial
}

// Poly is a polynomial. It is an immutable value, and the zero value is 0.
type Poly struct {
	terms []Term // highest first, none zero, no monomial twice
}

// Const returns the constant polynomial c.
func Const(c rational.Rat) Poly {
	if c.IsZero() {
		return Poly{}
	}
	return Poly{[]Term{{Coefficient: c}}}
}

// Symbol returns the polynomial that is the named symbol alone.
func Symbol(name string) Poly { return Poly{[]Term{{rational.Int(1), Monomial{{name, 1}}}}} }

// FromCoefficients returns the sum of coefficients[k] times symbol^k.
func FromCoefficients(symbol string, coefficients ...rational.Rat) Poly {
	var terms []Term
	for k, c := range slices.Backward(coefficients) {
		switch {
		case c.IsZero():
		case k == 0:
			terms = append(terms, Term{Coefficient: c})
		default:
			terms = append(terms, Term{c, Monomial{{symbol, k}}})
		}
	}
	return Poly{terms}
}

// collect sorts and merges terms in place.
func collect(terms []Term) Poly {
	slices.SortFunc(terms, func(s, t Term) int { return compareMonomials(s.Monomial, t.Monomial) })
	merged := terms[:0]
	for _, t := range terms {
		if last := len(merged) - 1; last >= 0 && slices.Equal(merged[last].Monomial, t.Monomial) {
			merged[last].Coefficient = merged[last].Coefficient.Add(t.Coefficient)
		} else {
			merged = append(merged, t)
		}
	}
	return Poly{slices.DeleteFunc(merged, func(t Term) bool { return t.Coefficient.IsZero() })}
}

// Terms returns the nonzero terms, highest degree first. The caller must not
// change them.
func (p Poly) Terms() []Term { return p.terms }

// IsZero reports whether p is 0.
func (p Poly) IsZero() bool { return len(p.terms) == 0 }

// Degree returns the total degree, which is 0 for every constant.
func (p Poly) Degree() int {
	if p.IsZero() {
		return 0
	}
	return p.terms[0].Monomial.Degree()
}

// Constant returns the constant term, and whether it is the whole of p.
func (p Poly) Constant() (rational.Rat, bool) {
	if last := len(p.terms) - 1; last >= 0 && len(p.terms[last].Monomial) == 0 {
		return p.terms[last].Coefficient, last == 0
	}
	return rational.Rat{}, p.IsZero()
}

// Symbols returns the symbols that occur in p, in order.
func (p Poly) Symbols() []string {
	var symbols []string
	for _, t := range p.terms {
		for _, power := range t.Monomial {
			symbols = append(symbols, power.Symbol)
		}
	}
	slices.SortFunc(symbols, compareSymbols)
	return slices.Compact(symbols)
}

// Coefficients returns the Degree()+1 coefficients, the constant first. It
// reports false if p has more than one symbol.
func (p Poly) Coefficients() ([]rational.Rat, bool) {
	coefficients := make([]rational.Rat, p.Degree()+1)
	for _, t := range p.terms {
		if m := t.Monomial; len(m) > 1 || len(m) == 1 && m[0].Symbol != p.terms[0].Monomial[0].Symbol {
			return nil, false
		}
		coefficients[t.Monomial.Degree()] = t.Coefficient
	}
	return coefficients, true
}

// Equal reports whether p and q are the same polynomial.
func (p Poly) Equal(q Poly) bool {
	return slices.EqualFunc(p.terms, q.terms, func(s, t Term) bool {
		return s.Coefficient.Equal(t.Coefficient) && slices.Equal(s.Monomial, t.Monomial)
	})
}
