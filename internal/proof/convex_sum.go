package proof

import (
	"context"
	"math/big"

	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

// shared is a vector as numerators over one positive denominator.
type shared struct {
	nums []*big.Int
	den  *big.Int
}

func sharedOf(v rational.Vector) shared {
	nums, den := v.Bigs()
	return shared{nums, den}
}

// over restates the vector over a multiple of its denominator.
func (s shared) over(den *big.Int) shared {
	if den.Cmp(s.den) == 0 {
		return s
	}
	factor := new(big.Int).Quo(den, s.den)
	nums := make([]*big.Int, len(s.nums))
	for i, num := range s.nums {
		nums[i] = new(big.Int).Mul(num, factor)
	}
	return shared{nums, den}
}

// weightedSum is a sum of short fractions times long integers. Its denominator
// comes from the fractions alone, so adding takes no GCD of long numbers. The
// zero value is 0.
type weightedSum struct {
	num big.Int
	den rational.Rat // a positive integer, or 0 in place of 1
}

// sumSpace is the room in which products are formed.
type sumSpace struct{ factor, product big.Int }

func (s *weightedSum) denominator() rational.Rat {
	if s.den.IsZero() {
		return rational.Int(1)
	}
	return s.den
}

func (s *weightedSum) reset() {
	s.num.SetInt64(0)
	s.den = rational.Rat{}
}

// add adds weight times n.
func (s *weightedSum) add(weight rational.Rat, n *big.Int, space *sumSpace) {
	if n.Sign() == 0 || weight.IsZero() {
		return
	}
	if !s.den.IsZero() {
		weight = weight.Mul(s.den)
	}
	factor := &space.factor
	if word, ok := weight.Int64(); ok {
		factor.SetInt64(word)
	} else {
		var extra *big.Int
		factor, extra = weight.Fraction()
		s.num.Mul(&s.num, extra)
		s.den = s.denominator().Mul(rational.FromBigInt(extra))
	}
	s.num.Add(&s.num, space.product.Mul(factor, n))
}

// setTerms sets the sum to that of the terms at the given numerators.
func (s *weightedSum) setTerms(terms []model.Term, nums []*big.Int, space *sumSpace) {
	s.reset()
	for _, t := range terms {
		s.add(t.Coefficient, nums[t.Variable], space)
	}
}

// over returns the sum divided by den.
func (s *weightedSum) over(den *big.Int) rational.Rat {
	if s.num.Sign() == 0 {
		return rational.Rat{}
	}
	return rational.FromBig(&s.num, den).Div(s.denominator())
}

// termsAt returns the sum of the terms at a point.
func termsAt(terms []model.Term, point shared) rational.Rat {
	var sum weightedSum
	sum.setTerms(terms, point.nums, new(sumSpace))
	return sum.over(point.den)
}

// productsAt returns the sum of Coefficient * x[I] * y[J], with one
// multiplication of long numbers a variable.
func productsAt(ctx context.Context, products []model.Product, x, y shared) (rational.Rat, error) {
	if len(products) == 0 {
		return rational.Rat{}, nil
	}
	var space sumSpace
	rows := make([]weightedSum, len(x.nums))
	for k, p := range products {
		if err := pollSums(ctx, k); err != nil {
			return rational.Rat{}, err
		}
		rows[p.I].add(p.Coefficient, y.nums[p.J], &space)
	}
	var total weightedSum
	var product big.Int
	for i := range rows {
		if err := pollSums(ctx, i); err != nil {
			return rational.Rat{}, err
		}
		total.add(rows[i].denominator().Inv(), product.Mul(&rows[i].num, x.nums[i]), &space)
	}
	return total.over(product.Mul(x.den, y.den)), nil
}

// objectiveAt returns an objective's value at a point of the right length.
func objectiveAt(ctx context.Context, o model.Objective, point rational.Vector) (rational.Rat, error) {
	x := sharedOf(point)
	products, err := productsAt(ctx, o.Products, x, x)
	return rational.Sum(o.Constant, termsAt(o.Terms, x), products), err
}

// pollSums looks at the context on every few steps of a loop.
func pollSums(ctx context.Context, step int) error {
	const stepsBetweenLooks = 32
	if step%stepsBetweenLooks != stepsBetweenLooks-1 {
		return nil
	}
	return ctx.Err()
}
