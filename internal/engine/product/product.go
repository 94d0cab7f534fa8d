// Package product is not built yet.
package product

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

// Handles reports whether Solve covers the problem.
func Handles(*model.Program) bool { return false }
