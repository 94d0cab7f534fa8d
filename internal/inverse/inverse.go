// Package inverse finds the least change of a transport's costs that makes a
// given plan optimal (Jalilzadeh and Yazdandoost Hamedani, programs 8 and 10).
//
// The cost is c'x + x'Qx/2, so a cell bx^2 puts 2b on the diagonal of Q. The
// distance to d'x + x'Hx/2 is |d - c| + |H - Q|, where the norm of a matrix is
// its largest absolute column sum, and that of a vector is chosen.
package inverse

import (
	"context"
	"errors"

	"github.com/qtp-project/qtp/internal/proof"
	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

// Norm measures the change of the linear coefficients.
type Norm string

// The norms.
const (
	L1   Norm = "l1"   // the sum of the absolute changes
	LInf Norm = "linf" // the largest absolute change
)

// Change says which coefficients may change.
type Change string

// The kinds of change.
const (
	Linear   Change = "linear"   // c alone
	Diagonal Change = "diagonal" // c and the diagonal of Q
	Full     Change = "full"     // c and all of Q
)

// Options choose the question. The zero value is L1 and Linear.
type Options struct {
	Norm   Norm
	Change Change
	// KKTOnly asks only that the plan meet the first-order conditions, as the
	// paper does, and not that the new cost be convex.
	KKTOnly bool
}

// Result is a change of costs.
type Result struct {
	Distance rational.Rat
	Problem  *model.Transport // with the new costs
	// Convex reports that the new cost is proven convex, so the plan is optimal.
	Convex bool
	// Safe, if set, is a convex answer beside one that is not. The least distance
	// that makes the plan optimal lies between the two distances.
	Safe *Result
	// Least is the checked linear program whose optimum is Distance.
	Least *proof.Verified
	// Optimum, if Convex, is the checked proof that the plan is optimal for Problem.
	Optimum *proof.Verified
	// Notes are sentences that the user should read.
	Notes []string
}

// Solve returns the least change that makes the loads, given row by row, optimal.
func Solve(context.Context, *model.Transport, []rational.Rat, Options) (*Result, error) {
	return nil, errors.ErrUnsupported
}
