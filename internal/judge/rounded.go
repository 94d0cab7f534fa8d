package judge

import (
	"context"
	"errors"

	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

// Printed is a number as a paper prints it: the true one, rounded or cut off.
type Printed struct {
	Value rational.Rat
	// Unit is the worth of its last digit, 0.01 for 16.66, or 0 if it is exact.
	Unit rational.Rat
}

// FeasibleRounded reports whether some feasible point prints as given.
func FeasibleRounded(context.Context, model.Problem, []Printed) (Finding, error) {
	return Finding{}, errors.ErrUnsupported
}

// OptimalRounded reports whether some optimal point prints as given.
func OptimalRounded(context.Context, model.Problem, []Printed) (Finding, error) {
	return Finding{}, errors.ErrUnsupported
}

// Convex reports whether the objective is convex, or concave if it is maximised.
func Convex(context.Context, model.Problem) (bool, error) { return false, errors.ErrUnsupported }

// Vertices returns the vertices of the feasible region in ascending order.
func Vertices(context.Context, model.Problem) ([][]rational.Rat, error) {
	return nil, errors.ErrUnsupported
}
