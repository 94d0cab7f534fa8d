// Package matrix provides exact dense linear algebra for small matrices, each a
// list of rows of one length, and least-squares polynomials.
package matrix

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/qtp-project/qtp/internal/algebra/intpoly"
	"github.com/qtp-project/qtp/rational"
)

// The reasons why a system has no single solution.
var (
	ErrNoSolution    = errors.New("the equations contradict each other")
	ErrManySolutions = errors.New("the equations have infinitely many solutions")
	ErrSingular      = errors.New("the matrix is singular, so it has no inverse")
)

// echelon is a matrix after Bareiss's elimination without fractions. Every entry
// is a minor of the original, so each division is even and numbers stay short.
type echelon struct {
	rows  [][]*big.Int
	rank  int
	pivot *big.Int     // the last one
	scale rational.Rat // the factor by which clearing fractions and swapping changed the determinant
}

func checkOrder(rows, columns int) error {
	if max(rows, columns) > MaxOrder {
		return &intpoly.LimitError{What: "the number of rows or columns", Limit: MaxOrder}
	}
	return nil
}

// eliminate pivots in the first columns of a. With above it clears the entries
// over each pivot too.
func eliminate(ctx context.Context, a [][]rational.Rat, columns int, above bool) (*echelon, error) {
	if err := checkOrder(len(a), columns); err != nil {
		return nil, err
	}
	e := &echelon{pivot: big.NewInt(1), scale: rational.Int(1)}
	for _, row := range a {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		vector := rational.VectorOf(row...)
		nums, den := vector.Bigs()
		own := make([]*big.Int, len(nums))
		for j, n := range nums {
			own[j] = new(big.Int).Set(n)
		}
		e.rows, e.scale = append(e.rows, own), e.scale.Mul(rational.FromBigInt(den))
	}
	for column := range columns {
		found := slices.IndexFunc(e.rows[e.rank:], func(row []*big.Int) bool { return row[column].Sign() != 0 })
		if found < 0 {
			continue
		}
		if found > 0 {
			e.rows[e.rank], e.rows[e.rank+found] = e.rows[e.rank+found], e.rows[e.rank]
			e.scale = e.scale.Neg()
		}
		if err := e.clear(ctx, column, above); err != nil {
			return nil, err
		}
	}
	return e, nil
}

// clear updates only the entries right of the column, since no others are read again.
func (e *echelon) clear(ctx context.Context, column int, above bool) error {
	top := e.rows[e.rank]
	var left, right big.Int
	for i, row := range e.rows {
		if i == e.rank || i < e.rank && !above {
			continue
		}
		for j := column + 1; j < len(row); j++ {
			left.Sub(left.Mul(row[j], top[column]), right.Mul(row[column], top[j]))
			if row[j].Quo(&left, e.pivot).BitLen() > MaxEntryBits {
				return &intpoly.LimitError{What: "the length in bits of an entry", Limit: MaxEntryBits}
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
	}
	e.pivot = top[column]
	e.rank++
	return nil
}

// Det returns the determinant of a square matrix.
func Det(ctx context.Context, a [][]rational.Rat) (rational.Rat, error) {
	e, err := eliminate(ctx, a, len(a), false)
	if err != nil || e.rank < len(a) {
		return rational.Rat{}, err
	}
	return rational.FromBigInt(e.pivot).Div(e.scale), nil
}

// Rank returns the number of independent rows of a matrix that has a row.
func Rank(ctx context.Context, a [][]rational.Rat) (int, error) {
	e, err := eliminate(ctx, a, len(a[0]), false)
	if err != nil {
		return 0, err
	}
	return e.rank, nil
}

// Solve returns the one X with AX = B. A has a row, and B as many as A.
func Solve(ctx context.Context, a, b [][]rational.Rat) ([][]rational.Rat, error) {
	unknowns := len(a[0])
	joined := make([][]rational.Rat, len(a))
	for i := range a {
		joined[i] = slices.Concat(a[i], b[i])
	}
	e, err := eliminate(ctx, joined, unknowns, true)
	if err != nil {
		return nil, err
	}
	for _, row := range e.rows[e.rank:] {
		if slices.ContainsFunc(row[unknowns:], func(n *big.Int) bool { return n.Sign() != 0 }) {
			return nil, ErrNoSolution
		}
	}
	if e.rank < unknowns {
		return nil, ErrManySolutions
	}
	x := make([][]rational.Rat, unknowns)
	for i := range x {
		for _, n := range e.rows[i][unknowns:] {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			x[i] = append(x[i], rational.FromBig(n, e.pivot))
		}
	}
	return x, nil
}

// Inverse returns the inverse of a square matrix that has a row.
func Inverse(ctx context.Context, a [][]rational.Rat) ([][]rational.Rat, error) {
	if err := checkOrder(len(a), len(a)); err != nil {
		return nil, err
	}
	identity := make([][]rational.Rat, len(a))
	for i := range identity {
		identity[i] = make([]rational.Rat, len(a))
		identity[i][i] = rational.Int(1)
	}
	inverse, err := Solve(ctx, a, identity)
	if errors.Is(err, ErrNoSolution) {
		return nil, ErrSingular
	}
	return inverse, err
}

// Transpose returns the columns, as rows, of a matrix that has a row.
func Transpose[T any](a [][]T) [][]T {
	columns := make([][]T, len(a[0]))
	for j := range columns {
		columns[j] = make([]T, len(a))
		for i, row := range a {
			columns[j][i] = row[j]
		}
	}
	return columns
}
