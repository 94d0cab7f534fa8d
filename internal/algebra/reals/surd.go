package reals

import (
	"math/big"
	"slices"
	"strings"

	"github.com/qtp-project/qtp/rational"
)

const (
	// mostSurdTerms keeps a closed form short enough to read.
	mostSurdTerms = 16
	// mostSurdBits keeps the test for a square quick.
	mostSurdBits = 1 << 12
	// squaresTried bounds the k for which k^2 is taken out of a radicand. One
	// left in makes the form longer, not wrong.
	squaresTried = 1000
)

// surd is a sum of rational multiples of square roots, by ascending radicand. No
// two radicands have a square product, so the roots are linearly independent and
// the sum is rational only if it looks it. Nil is 0.
type surd []surdTerm

type surdTerm struct {
	coefficient rational.Rat
	radicand    rational.Rat // a positive integer
}

func surdOf(r rational.Rat) surd {
	if r.IsZero() {
		return nil
	}
	return surd{{r, rational.Int(1)}}
}

func (s surd) rational() (rational.Rat, bool) {
	if len(s) == 0 {
		return rational.Rat{}, true
	}
	return s[0].coefficient, len(s) == 1 && s[0].radicand.Equal(rational.Int(1))
}

// surdSqrt returns the square root of a positive number.
func surdSqrt(r rational.Rat) surd {
	num, den := r.Fraction()
	return surd{wholeSqrt(num)}.mul(surd{wholeSqrt(den)}.inv())
}

func wholeSqrt(n *big.Int) surdTerm {
	outside, inside := rational.Int(1), new(big.Int).Set(n)
	var square, quotient, rest big.Int
	for k := int64(2); k <= squaresTried && square.SetInt64(k*k).Cmp(inside) <= 0; {
		if quotient.QuoRem(inside, &square, &rest); rest.Sign() == 0 {
			outside = outside.Mul(rational.Int(k))
			inside.Set(&quotient)
		} else {
			k++
		}
	}
	radicand := rational.FromBigInt(inside)
	if root, exact := exactRoot(radicand, 2); exact {
		return surdTerm{outside.Mul(root), rational.Int(1)}
	}
	return surdTerm{outside, radicand}
}

// exactRoot returns the k-th root of a positive number, if that is rational.
func exactRoot(r rational.Rat, k int) (rational.Rat, bool) {
	num, den := r.Fraction()
	top, bottom := floorRoot(num, k), floorRoot(den, k)
	power := big.NewInt(int64(k))
	if new(big.Int).Exp(top, power, nil).Cmp(num) != 0 || new(big.Int).Exp(bottom, power, nil).Cmp(den) != 0 {
		return rational.Rat{}, false
	}
	return rational.FromBig(top, bottom), true
}

// floorRoot descends by Newton's method from the root of the leading half of n.
func floorRoot(n *big.Int, k int) *big.Int {
	if n.BitLen() <= k {
		return big.NewInt(1)
	}
	shift := uint(max(1, n.BitLen()/k/2))
	x := floorRoot(new(big.Int).Rsh(n, shift*uint(k)), k)
	x.Lsh(x.Add(x, big.NewInt(1)), shift)
	for less := big.NewInt(int64(k - 1)); ; {
		next := new(big.Int).Exp(x, less, nil)
		next.Quo(n, next).Add(next, new(big.Int).Mul(x, less)).Quo(next, big.NewInt(int64(k)))
		if next.Cmp(x) >= 0 {
			return x
		}
		x = next
	}
}

func (s surd) add(other surd) surd {
	sum := slices.Clone(s)
	for _, t := range other {
		sum = sum.absorb(t)
	}
	slices.SortFunc(sum, func(a, b surdTerm) int { return a.radicand.Cmp(b.radicand) })
	return slices.DeleteFunc(sum, func(t surdTerm) bool { return t.coefficient.IsZero() })
}

// absorb adds a term in place, under the lesser radicand if it has a like term.
func (s surd) absorb(t surdTerm) surd {
	for i, own := range s {
		if ratio, like := exactRoot(t.radicand.Div(own.radicand), 2); like {
			s[i].coefficient = own.coefficient.Add(t.coefficient.Mul(ratio))
			if t.radicand.Cmp(own.radicand) < 0 {
				s[i] = surdTerm{s[i].coefficient.Div(ratio), t.radicand}
			}
			return s
		}
	}
	return append(s, t)
}

func (s surd) mul(other surd) surd {
	var terms surd
	for _, a := range s {
		for _, b := range other {
			m, _ := a.radicand.Fraction()
			n, _ := b.radicand.Fraction()
			common := rational.FromBigInt(new(big.Int).GCD(nil, nil, m, n))
			terms = append(terms, surdTerm{a.coefficient.Mul(b.coefficient).Mul(common), a.radicand.Div(common).Mul(b.radicand.Div(common))})
		}
	}
	// Starting from a rational term draws in any radicand that has become a square.
	return surd{{radicand: rational.Int(1)}}.add(terms)
}

// inv needs one or two terms, and clears the roots with the conjugate.
func (s surd) inv() surd {
	conjugate := slices.Clone(s)
	conjugate[0].coefficient = s[0].coefficient.Neg()
	norm, _ := s.mul(conjugate).rational()
	return conjugate.mul(surdOf(norm.Inv()))
}

// short reports whether the form is worth keeping.
func (s surd) short() bool {
	if r, ok := s.rational(); ok {
		return r.BitLen() <= MaxExactBits
	}
	return len(s) <= mostSurdTerms && !slices.ContainsFunc(s, func(t surdTerm) bool {
		return max(t.coefficient.BitLen(), t.radicand.BitLen()) > mostSurdBits
	})
}

// overOne returns whole coefficients and their common denominator.
func (s surd) overOne() (nums []*big.Int, den *big.Int) {
	den = big.NewInt(1)
	for _, t := range s {
		_, missing := t.coefficient.Mul(rational.FromBigInt(den)).Fraction()
		den.Mul(den, missing)
	}
	for _, t := range s {
		num, _ := t.coefficient.Mul(rational.FromBigInt(den)).Fraction()
		nums = append(nums, num)
	}
	return nums, den
}

// String writes a form that the language reads back: "(1 + 3sqrt(5))/2".
func (s surd) String() string {
	if r, ok := s.rational(); ok {
		return r.String()
	}
	nums, den := s.overOne()
	var text strings.Builder
	for i, t := range s {
		switch negative := nums[i].Sign() < 0; {
		case negative && i == 0:
			text.WriteString("-")
		case negative:
			text.WriteString(" - ")
		case i > 0:
			text.WriteString(" + ")
		}
		plain := t.radicand.Equal(rational.Int(1))
		if plain || nums[i].BitLen() > 1 {
			text.WriteString(new(big.Int).Abs(nums[i]).String())
		}
		if !plain {
			text.WriteString("sqrt(" + t.radicand.String() + ")")
		}
	}
	switch {
	case den.BitLen() == 1:
		return text.String()
	case len(s) == 1:
		return text.String() + "/" + den.String()
	}
	return "(" + text.String() + ")/" + den.String()
}
