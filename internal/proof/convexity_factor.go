package proof

import (
	"context"
	"errors"
	"math/big"
	"math/bits"

	"github.com/qtp-project/qtp/rational"
)

// Limits on a RoundedFactor. The first two keep each sum of products in 127 bits.
const (
	maxFactorEntry   = 1 << 52
	maxFactorColumns = 1 << 22
	maxFactorShift   = 1100 // covers the range of float64
)

// RoundedFactor is an integer matrix L such that S H S - L L' is diagonally
// dominant, where H is a block of the Hessian and S scales by powers of two.
// The block is then the sum of two positive semidefinite matrices.
type RoundedFactor struct {
	Variables []int          `json:"variables"` // the block, in the order of L's rows
	Shifts    []int          `json:"shifts"`    // the exponents in S
	Columns   []FactorColumn `json:"columns"`
}

// FactorColumn is a sparse column of a RoundedFactor.
type FactorColumn struct {
	Rows   []int32 `json:"rows"` // ascending places in Variables
	Values []int64 `json:"values"`
}

// dropFactored removes the block that a factor proves positive semidefinite.
func (h *Hessian) dropFactored(ctx context.Context, f RoundedFactor) error {
	places, err := h.placesOf(f.Variables)
	if err != nil {
		return err
	}
	rows, err := f.rows()
	if err != nil {
		return err
	}
	product := factorProductRow{sums: make([]int128, len(rows)), listed: make([]bool, len(rows))}
	for i, variable := range f.Variables {
		for k, entry := range rows[i] {
			if err := pollSums(ctx, k); err != nil {
				return err
			}
			product.addMultiple(entry.value, f.Columns[entry.column])
		}
		var margin rational.Rat
		count := func(j int, remainder rational.Rat) {
			if j != i {
				remainder = remainder.Abs().Neg()
			}
			margin = margin.Add(remainder)
		}
		for other, entry := range h.Row(variable) {
			j, inBlock := places[other]
			if !inBlock {
				return errors.New("a factor covers only part of a block of the Hessian")
			}
			count(j, entry.Mul(rational.Int(2).Pow(f.Shifts[i]+f.Shifts[j])).Sub(product.take(j)))
		}
		for _, j := range product.places {
			count(j, product.take(j).Neg())
		}
		product.places = product.places[:0]
		if margin.Sign() < 0 {
			return errors.New("a factor leaves a remainder that is not diagonally dominant")
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	for _, variable := range f.Variables {
		h.remove(variable)
	}
	return nil
}

type factorEntry struct {
	column int
	value  int64
}

// rows checks the factor's form and returns its entries by row.
func (f RoundedFactor) rows() ([][]factorEntry, error) {
	malformed := errors.New("a factor of the Hessian is malformed")
	if len(f.Shifts) != len(f.Variables) || len(f.Columns) > maxFactorColumns {
		return nil, malformed
	}
	for _, shift := range f.Shifts {
		if shift < -maxFactorShift || shift > maxFactorShift {
			return nil, malformed
		}
	}
	rows := make([][]factorEntry, len(f.Variables))
	for c, column := range f.Columns {
		if len(column.Rows) != len(column.Values) {
			return nil, malformed
		}
		previous := int32(-1)
		for k, i := range column.Rows {
			value := column.Values[k]
			if i <= previous || int(i) >= len(rows) || value < -maxFactorEntry || value > maxFactorEntry {
				return nil, malformed
			}
			rows[i], previous = append(rows[i], factorEntry{c, value}), i
		}
	}
	return rows, nil
}

// factorProductRow gathers one row of L L'.
type factorProductRow struct {
	sums   []int128
	listed []bool
	places []int // every place whose sum may not be zero
}

func (r *factorProductRow) addMultiple(factor int64, column FactorColumn) {
	for k, j := range column.Rows {
		if !r.listed[j] {
			r.listed[j], r.places = true, append(r.places, int(j))
		}
		r.sums[j].addProduct(factor, column.Values[k])
	}
}

// take returns a sum and clears it.
func (r *factorProductRow) take(j int) rational.Rat {
	sum := r.sums[j]
	r.sums[j], r.listed[j] = int128{}, false
	if low := int64(sum.low); int64(sum.high) == low>>63 {
		return rational.Int(low)
	}
	n := big.NewInt(int64(sum.high))
	return rational.FromBigInt(n.Lsh(n, 64).Add(n, new(big.Int).SetUint64(sum.low)))
}

// int128 is an integer in two's complement.
type int128 struct{ high, low uint64 }

func (s *int128) addProduct(a, b int64) {
	high, low := bits.Mul64(uint64(a), uint64(b))
	high -= uint64(a>>63&b) + uint64(b>>63&a) // from the unsigned product to the signed one
	var carry uint64
	s.low, carry = bits.Add64(s.low, low, 0)
	s.high += high + carry
}
