// Package network solves linear and convex integer transport.
package network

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

// Handles reports whether Solve covers the problem.
func Handles(t *model.Transport) bool { return len(t.Coupling) == 0 && t.Degree() <= 1 }
