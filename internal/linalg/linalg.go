// Package linalg solves sparse systems of linear equations exactly.
//
// A matrix is factored once, modulo a prime of one machine word. Each solution
// is then lifted from that, digit by digit, and comes over one denominator. The
// work follows the length of the answer, not a bound on it.
package linalg

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"github.com/qtp-project/qtp/rational"
)

// Entry is an entry of a row. No column occurs twice in a row.
type Entry struct {
	Column int
	Value  rational.Rat
}

// System is a factored matrix of any shape. It is safe for concurrent use.
type System struct {
	factors            *factors
	rowScales          []rational.Rat // the integers that make each row whole
	columns            int
	direct, transposed func() *square
}

// Factor finds and factors a nonsingular submatrix of the greatest rank modulo a
// prime. That rank is never above the true one, and is below it only if the
// prime, which is near 2^62, divides every largest minor.
func Factor(ctx context.Context, rows [][]Entry, columns int) (*System, error) {
	return factorModulo(ctx, firstPrime, rows, columns)
}

// FactorRegular factors a square matrix that is known to be nonsingular. It
// tries primes until one shows that, so on a singular matrix only the end of
// the context stops it.
func FactorRegular(ctx context.Context, rows [][]Entry) (*System, error) {
	for prime := uint64(firstPrime); ; prime = primeBelow(prime) {
		s, err := factorModulo(ctx, prime, rows, len(rows))
		if err != nil || s.Rank() == len(rows) {
			return s, err
		}
	}
}

func factorModulo(ctx context.Context, prime uint64, rows [][]Entry, columns int) (*System, error) {
	s := &System{rowScales: make([]rational.Rat, len(rows)), columns: columns}
	count := 0
	for _, row := range rows {
		count += len(row)
	}
	f := newField(prime)
	whole, residues := make([]triple[integer], 0, count), make([]triple[uint64], 0, count)
	for i, row := range rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.rowScales[i] = CommonDenominator(row)
		for _, e := range row {
			n, residue := wholeEntry(&f, e.Value.Mul(s.rowScales[i]))
			whole = append(whole, triple[integer]{int32(i), int32(e.Column), n})
			if residue != 0 {
				residues = append(residues, triple[uint64]{int32(i), int32(e.Column), f.enter(residue)})
			}
		}
	}
	var err error
	if s.factors, err = factorise(ctx, f, residues, len(rows), columns); err != nil {
		return nil, err
	}
	whole = renumber(whole, places(s.factors.rows, len(rows)), places(s.factors.columns, columns))
	s.direct = sync.OnceValue(func() *square { return newSquare(s.factors, whole, false) })
	s.transposed = sync.OnceValue(func() *square { return newSquare(s.factors, whole, true) })
	return s, ctx.Err()
}

// CommonDenominator returns the least positive integer that makes a row whole.
func CommonDenominator(row []Entry) rational.Rat {
	scale := rational.Int(1)
	for _, e := range row {
		_, den, small := e.Value.Words()
		if word, ok := scale.Int64(); small && ok && word%den == 0 {
			continue
		}
		_, missing := e.Value.Mul(scale).Fraction()
		scale = scale.Mul(rational.FromBigInt(missing))
	}
	return scale
}

func wholeEntry(f *field, value rational.Rat) (n integer, residue uint64) {
	if word, ok := value.Int64(); ok && max(word, -word) < maxWordRow {
		return integer{word: word}, f.residue(word)
	}
	long, _ := value.Fraction()
	return integer{long: long}, f.bigResidue(long)
}

// Rank returns the order of the factored submatrix.
func (s *System) Rank() int { return len(s.factors.rows) }

// Profile returns the rows and the columns of the factored submatrix, ascending.
func (s *System) Profile() (rows, columns []int) {
	rows, columns = slices.Clone(s.factors.rows), slices.Clone(s.factors.columns)
	slices.Sort(rows)
	slices.Sort(columns)
	return rows, columns
}

// Solve returns the x that is 0 outside the profile's columns and has A x = rhs
// in the profile's rows. The other rows hold too if the system has a solution.
// The right-hand side has an entry for every row.
func (s *System) Solve(ctx context.Context, rhs rational.Vector) (rational.Vector, error) {
	nums, rhsDen := rhs.Bigs()
	b := make([]big.Int, s.Rank())
	for k, i := range s.factors.rows {
		if nums[i].Sign() != 0 {
			scale, _ := s.rowScales[i].Fraction()
			b[k].Mul(nums[i], scale)
		}
	}
	x, den, err := s.direct().solve(ctx, b, 0)
	if err != nil {
		return rational.Vector{}, err
	}
	return scatter(x, s.factors.columns, s.columns, den.Mul(den, rhsDen)), nil
}

// SolveTransposed is Solve for the transposed matrix.
func (s *System) SolveTransposed(ctx context.Context, rhs rational.Vector) (rational.Vector, error) {
	nums, rhsDen := rhs.Bigs()
	b := make([]big.Int, s.Rank())
	for k, j := range s.factors.columns {
		b[k].Set(nums[j])
	}
	y, den, err := s.transposed().solve(ctx, b, 0)
	if err != nil {
		return rational.Vector{}, err
	}
	for k, i := range s.factors.rows {
		if word, ok := s.rowScales[i].Int64(); y[k].Sign() != 0 && (!ok || word != 1) {
			scale, _ := s.rowScales[i].Fraction()
			y[k].Mul(&y[k], scale)
		}
	}
	return scatter(y, s.factors.rows, len(s.rowScales), den.Mul(den, rhsDen)), nil
}

// scatter returns a vector that is values/den at the places and 0 elsewhere.
func scatter(values []big.Int, at []int, length int, den *big.Int) rational.Vector {
	nums, zero := make([]*big.Int, length), new(big.Int)
	for i := range nums {
		nums[i] = zero
	}
	for k, i := range at {
		nums[i] = &values[k]
	}
	return Over(nums, den)
}

// Over returns the vector nums/den, in machine words if all of them fit. It
// takes ownership of its arguments, and den must be positive.
func Over(nums []*big.Int, den *big.Int) rational.Vector {
	long := func(n *big.Int) bool { return n.BitLen() > 63 }
	if long(den) || slices.ContainsFunc(nums, long) {
		return rational.OverBig(nums, den)
	}
	words := make([]int64, len(nums))
	for i, num := range nums {
		words[i] = num.Int64()
	}
	return rational.OverWord(words, den.Int64())
}
