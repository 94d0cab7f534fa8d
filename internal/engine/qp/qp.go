// Package qp solves convex quadratic programs.
package qp

import (
	"context"
	"errors"

	"github.com/qtp-project/qtp/internal/engine"
	"github.com/qtp-project/qtp/internal/proof"
	"github.com/qtp-project/qtp/solvers/model"
)

// Solve is not built yet.
func Solve(context.Context, *model.Program, engine.Options) (*proof.Verified, error) {
	return nil, errors.ErrUnsupported
}

// Convex reports whether the objective, in its own sense, is convex where the equations allow a move.
func Convex(context.Context, *model.Program) (bool, error) { return false, errors.ErrUnsupported }
