package matrix

import (
	"context"
	"errors"
	"fmt"

	"github.com/qtp-project/qtp/internal/algebra/intpoly"
	"github.com/qtp-project/qtp/rational"
)

// Fit returns the coefficients, the constant first, of the polynomial of at most
// the given degree with the least sum of squared errors at the points (xs, ys).
// It solves the normal equations, whose conditioning exact arithmetic can ignore.
func Fit(ctx context.Context, xs, ys []rational.Rat, degree int) ([]rational.Rat, error) {
	if degree >= MaxOrder {
		return nil, &intpoly.LimitError{What: "the degree of a fit", Limit: MaxOrder - 1}
	}
	moments, targets := make([]rational.Rat, 2*degree+1), make([]rational.Rat, degree+1)
	for i, x := range xs {
		power := rational.Int(1)
		for k := range moments {
			if moments[k] = moments[k].Add(power); moments[k].BitLen() > MaxEntryBits {
				return nil, &intpoly.LimitError{What: "the length in bits of an entry", Limit: MaxEntryBits}
			}
			if k <= degree {
				targets[k] = targets[k].Add(power.Mul(ys[i]))
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			power = power.Mul(x)
		}
	}
	normal := make([][]rational.Rat, degree+1)
	for k := range normal {
		normal[k] = moments[k : k+degree+1]
	}
	column, err := Solve(ctx, normal, Transpose([][]rational.Rat{targets}))
	if errors.Is(err, ErrManySolutions) {
		return nil, fmt.Errorf("a fit of degree %d needs at least %d different values of x", degree, degree+1)
	}
	if err != nil {
		return nil, err
	}
	return Transpose(column)[0], nil
}
