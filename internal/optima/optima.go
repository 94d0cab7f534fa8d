// Package optima answers questions about the whole set of optimal points.
package optima

import (
	"context"
	"errors"

	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

// ErrUndecided is wrapped by the error for a question that a limit left open.
var ErrUndecided = errors.New("undecided")

// List returns all the optimal plans of an integer transport, ascending by
// their loads taken row by row. An infeasible problem has none.
func List(context.Context, *model.Transport) ([]model.Plan, error) {
	return nil, errors.ErrUnsupported
}

// Unique reports whether a problem has exactly one optimal point. If it has
// more, two of them are the witnesses; if it has none, there is no witness.
func Unique(context.Context, model.Problem) (unique bool, witnesses [][]rational.Rat, err error) {
	return false, nil, errors.ErrUnsupported
}
