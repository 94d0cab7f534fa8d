package factor

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/qtp-project/qtp/internal/algebra/intpoly"
)

// field is the integers modulo an odd prime, so small that sums of products of
// residues need reducing only once.
type field uint64

// residues is a polynomial over a field, the constant first and the last not zero.
type residues []uint64

func (f field) of(p intpoly.Poly) residues {
	a := make(residues, len(p))
	prime := big.NewInt(int64(f))
	var rest big.Int
	for k, c := range p {
		a[k] = rest.Mod(c, prime).Uint64()
	}
	return f.reduce(a)
}

// reduce works in place.
func (f field) reduce(a residues) residues {
	for k := range a {
		a[k] %= uint64(f)
	}
	for len(a) > 0 && a[len(a)-1] == 0 {
		a = a[:len(a)-1]
	}
	return a
}

func (f field) sub(a, b residues) residues {
	difference := make(residues, max(len(a), len(b)))
	copy(difference, a)
	for k, c := range b {
		difference[k] += uint64(f) - c
	}
	return f.reduce(difference)
}

func (f field) mul(a, b residues) residues {
	product := make(residues, len(a)+len(b))
	for i, c := range a {
		addMultiple(product[i:], b, c)
	}
	return f.reduce(product)
}

func addMultiple(sum, a residues, times uint64) {
	for k, c := range a {
		sum[k] += c * times
	}
}

func (f field) invertLead(a residues) uint64 {
	lead := big.NewInt(int64(a[len(a)-1]))
	return lead.ModInverse(lead, big.NewInt(int64(f))).Uint64()
}

func (f field) monic(a residues) residues { return f.mul(a, residues{f.invertLead(a)}) }

func (f field) divide(a, b residues) (quotient, rest residues) {
	if len(a) < len(b) {
		return nil, a
	}
	rest, quotient = slices.Clone(a), make(residues, len(a)-len(b)+1)
	inverse := f.invertLead(b)
	for k := range slices.Backward(quotient) {
		quotient[k] = rest[k+len(b)-1] % uint64(f) * inverse % uint64(f)
		addMultiple(rest[k:], b, uint64(f)-quotient[k])
	}
	return quotient, f.reduce(rest[:len(b)-1])
}

func (f field) mod(a, m residues) residues {
	_, rest := f.divide(a, m)
	return rest
}

func (f field) gcd(a, b residues) residues {
	for len(b) > 0 {
		a, b = b, f.mod(a, b)
	}
	return f.monic(a)
}

// invert returns 1/a modulo m, to which a is prime.
func (f field) invert(a, m residues) residues {
	inverse, before := residues{1}, residues(nil)
	for a = f.mod(a, m); len(a) > 1; {
		quotient, rest := f.divide(m, a)
		a, m = rest, a
		inverse, before = f.sub(before, f.mul(quotient, inverse)), inverse
	}
	return f.mul(inverse, residues{f.invertLead(a)})
}

// power returns a^n modulo m. It stops short if the context ends.
func (f field) power(ctx context.Context, a residues, n *big.Int, m residues) residues {
	result := residues{1}
	for bit := n.BitLen() - 1; bit >= 0 && ctx.Err() == nil; bit-- {
		result = f.mod(f.mul(result, result), m)
		if n.Bit(bit) == 1 {
			result = f.mod(f.mul(result, a), m)
		}
	}
	return result
}

// batch is a product of irreducible polynomials of one degree.
type batch struct {
	product residues
	degree  int
}

// byDegree splits a monic squarefree polynomial into batches, and counts its
// factors. Those of degree d are the ones that divide x^(p^d) - x.
func (f field) byDegree(ctx context.Context, a residues) (batches []batch, count int) {
	x := residues{0, 1}
	// Raising to the p-th power is linear; row k is the image of x^k.
	step := f.power(ctx, x, big.NewInt(int64(f)), a)
	rows := []residues{{1}}
	for len(rows) < len(a)-1 && ctx.Err() == nil {
		rows = append(rows, f.mod(f.mul(rows[len(rows)-1], step), a))
	}
	power := x
	for degree := 1; 2*degree < len(a) && ctx.Err() == nil; degree++ {
		next := make(residues, len(rows))
		for k, c := range power {
			addMultiple(next, rows[k], c)
		}
		power = f.reduce(next)
		if common := f.gcd(a, f.sub(power, x)); len(common) > 1 {
			batches, count = append(batches, batch{common, degree}), count+(len(common)-1)/degree
			a, _ = f.divide(a, common)
		}
	}
	if len(a) > 1 {
		batches, count = append(batches, batch{a, len(a) - 1}), count+1
	}
	return batches, count
}

// split returns a batch's factors, by Cantor and Zassenhaus: a random polynomial
// is a square modulo about half of them.
func (f field) split(ctx context.Context, b batch, random *rand.Rand) []residues {
	half := new(big.Int).Exp(big.NewInt(int64(f)), big.NewInt(int64(b.degree)), nil)
	half.Rsh(half, 1)
	for len(b.product)-1 > b.degree && ctx.Err() == nil {
		trial := make(residues, len(b.product)-1)
		for k := range trial {
			trial[k] = random.Uint64N(uint64(f))
		}
		part := f.gcd(b.product, f.sub(f.power(ctx, f.reduce(trial), half, b.product), residues{1}))
		if len(part) > 1 && len(part) < len(b.product) {
			rest, _ := f.divide(b.product, part)
			return append(f.split(ctx, batch{part, b.degree}, random), f.split(ctx, batch{rest, b.degree}, random)...)
		}
	}
	return []residues{b.product}
}
