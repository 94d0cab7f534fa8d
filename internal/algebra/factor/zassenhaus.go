package factor

import (
	"context"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/qtp-project/qtp/internal/algebra/intpoly"
)

const (
	// firstPrime is large enough to lift 15 bits a step, and keeps products short.
	firstPrime = 32771
	// primesTried is how many primes compete to give the fewest factors.
	primesTried = 5
	// fewEnough factors are quicker to recombine than another prime is to try.
	fewEnough = 12
)

// Irreducibles returns the distinct irreducible factors of p, which is not
// constant. Each is primitive and has a positive lead.
//
// The method is Zassenhaus's. Factor the squarefree part modulo a prime; lift
// the factors to a power of it that exceeds twice any true coefficient; then try
// their products, fewest first, as divisors over the integers.
func Irreducibles(ctx context.Context, p intpoly.Poly) ([]intpoly.Poly, error) {
	p, err := p.Squarefree(ctx)
	if err != nil {
		return nil, err
	}
	if p = p.Primitive().Positive(); p.Degree() == 1 {
		return []intpoly.Poly{p}, nil
	}
	f, factors := factorModPrime(ctx, p)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(factors) == 1 {
		return []intpoly.Poly{p}, nil
	}
	lifted, modulus := lift(ctx, p, f, factors)
	search := recombination{rest: p, parts: lifted, modulus: modulus}
	return search.run(ctx)
}

// factorModPrime skips the few primes that lower p's degree or give it a square factor.
func factorModPrime(ctx context.Context, p intpoly.Poly) (best field, factors []residues) {
	var bestBatches []batch
	fewest := len(p)
	for f, tried := field(firstPrime), 0; tried < primesTried && (best == 0 || fewest > fewEnough) && ctx.Err() == nil; f += 2 {
		if !big.NewInt(int64(f)).ProbablyPrime(0) {
			continue
		}
		a := f.of(p)
		if len(a) < len(p) || len(f.gcd(a, f.of(p.Diff()))) > 1 {
			continue
		}
		tried++
		if batches, count := f.byDegree(ctx, f.monic(a)); count < fewest {
			best, bestBatches, fewest = f, batches, count
		}
	}
	random := rand.New(rand.NewPCG(1, 1))
	for _, b := range bestBatches {
		factors = append(factors, best.split(ctx, b, random)...)
	}
	return best, factors
}

// lift returns monic polynomials whose product, times p's lead, is p modulo a
// power of the prime that is above Mignotte's bound. Each of Hensel's steps
// shares the error out among the factors by partial fractions.
func lift(ctx context.Context, p intpoly.Poly, f field, factors []residues) ([]intpoly.Poly, *big.Int) {
	lifted, shares := make([]intpoly.Poly, len(factors)), make([]residues, len(factors))
	whole := f.of(p)
	for i, g := range factors {
		others, _ := f.divide(whole, g)
		shares[i] = f.invert(others, g)
		for _, c := range g {
			lifted[i] = append(lifted[i], new(big.Int).SetUint64(c))
		}
	}
	enough := p.Bits() + p.Lead().BitLen() + len(p) + bits.Len(uint(len(p))) + 2
	modulus := big.NewInt(int64(f))
	for modulus.BitLen() <= enough && ctx.Err() == nil {
		next := new(big.Int).Mul(modulus, big.NewInt(int64(f)))
		miss := product(ctx, p.Lead(), lifted, next)
		for k, c := range miss {
			c.Quo(c.Sub(p[k], c), modulus)
		}
		shared := f.of(miss)
		for i, g := range factors {
			for k, c := range f.mod(f.mul(shared, shares[i]), g) {
				step := new(big.Int).SetUint64(c)
				lifted[i][k].Add(lifted[i][k], step.Mul(step, modulus))
			}
		}
		modulus = next
	}
	return lifted, modulus
}

// product returns lead times the parts, with the coefficients nearest to zero
// modulo m. It stops short if the context ends.
func product(ctx context.Context, lead *big.Int, parts []intpoly.Poly, m *big.Int) intpoly.Poly {
	result := intpoly.Poly{new(big.Int).Set(lead)}
	var scratch big.Int
	for _, part := range parts {
		next := make(intpoly.Poly, len(result)+part.Degree())
		for k := range next {
			next[k] = new(big.Int)
			for i := max(0, k-part.Degree()); i <= min(k, result.Degree()); i++ {
				next[k].Add(next[k], scratch.Mul(result[i], part[k-i]))
			}
			if centre(next[k], m); ctx.Err() != nil {
				return result
			}
		}
		result = next
	}
	return result
}

// centre sets n to its residue nearest to zero.
func centre(n, m *big.Int) *big.Int {
	if n.Mod(n, m).Cmp(new(big.Int).Rsh(m, 1)) > 0 {
		n.Sub(n, m)
	}
	return n
}

// recombination searches for the sets of lifted parts that make true factors.
type recombination struct {
	rest     intpoly.Poly   // what is still to be factored
	parts    []intpoly.Poly // its lifted parts
	modulus  *big.Int
	maxTrace *big.Int
	tried    int
}

func (r *recombination) run(ctx context.Context) ([]intpoly.Poly, error) {
	var factors []intpoly.Poly
	bound, _ := r.rest.RootBound().Fraction()
	r.maxTrace = new(big.Int).Mul(bound, big.NewInt(int64(r.rest.Degree())))
	r.maxTrace.Mul(r.maxTrace, r.rest.Lead())
	for size := 1; 2*size <= len(r.parts); {
		factor, err := r.extract(ctx, size)
		switch {
		case err != nil:
			return nil, err
		case factor == nil:
			size++
		default:
			factors = append(factors, factor)
		}
	}
	return append(factors, r.rest), ctx.Err()
}

// extract takes out a factor made of so many parts, if there is one.
func (r *recombination) extract(ctx context.Context, size int) (intpoly.Poly, error) {
	chosen, parts := make([]int, size), make([]intpoly.Poly, size)
	for k := range chosen {
		chosen[k] = k
	}
	for more := true; more; more = advance(chosen, len(r.parts)) {
		if r.tried++; r.tried > MaxCombinations {
			return nil, &intpoly.LimitError{What: "the number of trial factors", Limit: MaxCombinations}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for k, i := range chosen {
			parts[k] = r.parts[i]
		}
		if !r.plausible(parts) {
			continue
		}
		factor := product(ctx, r.rest.Lead(), parts, r.modulus).Primitive()
		if quotient, even := r.rest.Div(ctx, factor); even {
			for _, i := range slices.Backward(chosen) {
				r.parts = slices.Delete(r.parts, i, i+1)
			}
			r.rest = quotient
			return factor, nil
		}
	}
	return nil, nil
}

// plausible rejects most sets cheaply, by the sum and the product of their roots.
func (r *recombination) plausible(parts []intpoly.Poly) bool {
	var trace big.Int
	for _, part := range parts {
		trace.Add(&trace, part[part.Degree()-1])
	}
	if centre(trace.Mul(&trace, r.rest.Lead()), r.modulus).CmpAbs(r.maxTrace) > 0 {
		return false
	}
	constant := new(big.Int).Set(r.rest.Lead())
	for _, part := range parts {
		centre(constant.Mul(constant, part[0]), r.modulus)
	}
	whole := new(big.Int).Mul(r.rest[0], r.rest.Lead())
	return constant.Sign() == 0 || whole.Rem(whole, constant).Sign() == 0
}

// advance steps to the next ascending choice of numbers below n, if there is one.
func advance(chosen []int, n int) bool {
	for k := range slices.Backward(chosen) {
		if chosen[k] < n-len(chosen)+k {
			for next := chosen[k] + 1; k < len(chosen); k, next = k+1, next+1 {
				chosen[k] = next
			}
			return true
		}
	}
	return false
}
