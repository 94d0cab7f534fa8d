// Package quadratic solves convex quadratic transport with continuous loads.
package quadratic

import (
	"context"
	"errors"

	"github.com/qtp-project/qtp/internal/engine"
	"github.com/qtp-project/qtp/internal/proof"
	"github.com/qtp-project/qtp/solvers/model"
)

// Solve is not built yet.
func Solve(context.Context, *model.Transport, engine.Options) (*proof.Verified, error) {
	return nil, errors.ErrUnsupported
}
