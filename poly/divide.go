package poly

import (
	"context"
	"slices"
)

// Div returns p/q, and whether the division comes out even, which it does not
// if q is 0. The error is the context's.
func (p Poly) Div(ctx context.Context, q Poly) (quotient Poly, even bool, err error) {
	if q.IsZero() {
		return Poly{}, false, nil
	}
	lead, tail := q.terms[0], Poly{q.terms[1:]}.Neg()
	// What is left to divide is p plus pending, kept apart so that a step does
	// not copy the whole of a long p.
	var pending Poly
	for rest := p.terms; len(rest) > 0 || !pending.IsZero(); {
		if err := ctx.Err(); err != nil {
			return Poly{}, false, err
		}
		if len(rest) > 0 && (pending.IsZero() || compareMonomials(rest[0].Monomial, pending.terms[0].Monomial) <= 0) {
			pending, rest = pending.Add(Poly{rest[:1]}), rest[1:]
			continue
		}
		monomial, divides := pending.terms[0].Monomial.div(lead.Monomial)
		if !divides {
			return Poly{}, false, nil
		}
		term := Term{pending.terms[0].Coefficient.Div(lead.Coefficient), monomial}
		quotient.terms = append(quotient.terms, term)
		pending = Poly{pending.terms[1:]}.Add(tail.mulTerm(term))
	}
	return quotient, true, nil
}

// div returns m/n, and whether n divides m.
func (m Monomial) div(n Monomial) (Monomial, bool) {
	quotient := slices.Clone(m)
	for _, power := range n {
		i := slices.IndexFunc(quotient, func(p Power) bool { return p.Symbol == power.Symbol })
		if i < 0 || quotient[i].Exponent < power.Exponent {
			return nil, false
		}
		quotient[i].Exponent -= power.Exponent
	}
	return slices.DeleteFunc(quotient, func(p Power) bool { return p.Exponent == 0 }), true
}
