package poly

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

func TestSumsAndAffineProductsAgreeWithSorting(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	affine := func() Poly {
		terms := []Term{{Coefficient: number(r.IntN(3)-1, 1)}}
		for range r.IntN(12) {
			terms = append(terms, Term{number(r.IntN(5)-2, 1+r.IntN(2)), Monomial{{fmt.Sprint("x", r.IntN(12)), 1}}})
		}
		return collect(terms)
	}
	for range 2000 {
		p, q := affine(), affine()
		var terms []Term
		var parts []Poly
		for _, factor := range q.terms {
			parts = append(parts, p.mulTerm(factor))
			terms = append(terms, p.mulTerm(factor).terms...)
		}
		if want := collect(terms); !p.Mul(q).Equal(want) || !Sum(parts...).Equal(want) {
			t.Fatalf("(%v)(%v): the product is %v and the sum %v, want %v", p, q, p.Mul(q), Sum(parts...), want)
		}
	}
}
