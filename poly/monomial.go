package poly

import (
	"cmp"
	"strings"
)

// Power is a symbol raised to a positive exponent.
type Power struct {
	Symbol   string
	Exponent int
}

// Monomial is a product of powers of distinct symbols, in the order in which
// they print. The empty monomial is 1.
type Monomial []Power

// Degree returns the sum of the exponents.
func (m Monomial) Degree() int {
	degree := 0
	for _, p := range m {
		degree += p.Exponent
	}
	return degree
}

func (m Monomial) mul(n Monomial) Monomial {
	if len(m) == 0 {
		return n
	}
	if len(n) == 0 {
		return m
	}
	product := make(Monomial, 0, len(m)+len(n))
	for len(m) > 0 && len(n) > 0 {
		switch order := compareSymbols(m[0].Symbol, n[0].Symbol); {
		case order < 0:
			product, m = append(product, m[0]), m[1:]
		case order > 0:
			product, n = append(product, n[0]), n[1:]
		default:
			product = append(product, Power{m[0].Symbol, m[0].Exponent + n[0].Exponent})
			m, n = m[1:], n[1:]
		}
	}
	return append(append(product, m...), n...)
}

// compareMonomials is negative if m prints before n: graded lexicographic order.
func compareMonomials(m, n Monomial) int {
	if order := cmp.Compare(n.Degree(), m.Degree()); order != 0 {
		return order
	}
	for i := range min(len(m), len(n)) {
		if order := compareSymbols(m[i].Symbol, n[i].Symbol); order != 0 {
			return order
		}
		if order := cmp.Compare(n[i].Exponent, m[i].Exponent); order != 0 {
			return order
		}
	}
	return 0
}

// compareSymbols sorts by the name's stem and then its number: x2 before x10.
func compareSymbols(a, b string) int {
	if a == b {
		return 0
	}
	return cmp.Or(strings.Compare(stem(a), stem(b)), cmp.Compare(len(a), len(b)), strings.Compare(a, b))
}

func stem(symbol string) string {
	end := len(symbol)
	for end > 0 && symbol[end-1]-'0' < 10 {
		end--
	}
	return symbol[:end]
}
