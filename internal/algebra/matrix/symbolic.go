package matrix

import (
	"context"
	"slices"

	"github.com/qtp-project/qtp/internal/algebra/intpoly"
	"github.com/qtp-project/qtp/poly"
	"github.com/qtp-project/qtp/rational"
)

// PolyDet returns the determinant of a square matrix of polynomials, by the same
// elimination as Det.
func PolyDet(ctx context.Context, a [][]poly.Poly) (poly.Poly, error) {
	if err := checkOrder(len(a), len(a)); err != nil {
		return poly.Poly{}, err
	}
	rows := make([][]poly.Poly, len(a))
	for i := range a {
		rows[i] = slices.Clone(a[i])
	}
	pivot, sign := poly.Const(rational.Int(1)), rational.Int(1)
	for k := range rows {
		found := slices.IndexFunc(rows[k:], func(row []poly.Poly) bool { return !row[k].IsZero() })
		if found < 0 {
			return poly.Poly{}, nil
		}
		if found > 0 {
			rows[k], rows[k+found], sign = rows[k+found], rows[k], sign.Neg()
		}
		top := rows[k]
		for _, row := range rows[k+1:] {
			for j := k + 1; j < len(row); j++ {
				var err error
				if row[j], err = minor(ctx, top[k], top[j], row[k], row[j], pivot); err != nil {
					return poly.Poly{}, err
				}
			}
		}
		pivot = top[k]
	}
	return pivot.Scale(sign), nil
}

// minor returns (ad - bc)/divisor, which is known to be even.
func minor(ctx context.Context, a, b, c, d, divisor poly.Poly) (poly.Poly, error) {
	if len(a.Terms())*len(d.Terms())+len(b.Terms())*len(c.Terms()) > MaxProducts {
		return poly.Poly{}, &intpoly.LimitError{What: "the number of terms in a product", Limit: MaxProducts}
	}
	quotient, _, err := a.Mul(d).Sub(b.Mul(c)).Div(ctx, divisor)
	if slices.ContainsFunc(quotient.Terms(), func(t poly.Term) bool { return t.Coefficient.BitLen() > MaxEntryBits }) {
		return poly.Poly{}, &intpoly.LimitError{What: "the length in bits of an entry", Limit: MaxEntryBits}
	}
	return quotient, err
}
