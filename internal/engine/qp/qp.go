// Package qp solves convex quadratic programs.
package qp

import (
	"context"
	"errors"

	"github.com/qtp-project/qtp/internal/engine"
	"github.com/qtp-project/qtp/internal/proof"
	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

// Solve solves a continuous program with a convex objective.
func Solve(ctx context.Context, program *model.Program, _ engine.Options) (*proof.Verified, error) {
	convexity, err := ProveConvex(ctx, program)
	if err != nil {
		return nil, err
	}
	p, evidence := newProblem(program), new(proof.Convex)
	if !p.limitsCross() {
		if evidence, err = newTableau(p, make([]rational.Rat, p.n)).solve(ctx); err != nil {
			return nil, err
		}
	}
	evidence.Convexity = convexity
	return proof.Check(ctx, program, proof.Certificate{Convex: evidence})
}

// ProveConvex returns evidence of convexity, which may be nil, or proof.ErrNotConvex.
func ProveConvex(ctx context.Context, p *model.Program) (*proof.Convexity, error) {
	var none *proof.Convexity
	return none, none.Check(ctx, p)
}

// Convex reports whether the objective, in its own sense, is convex where the equations allow a move.
func Convex(ctx context.Context, p *model.Program) (bool, error) {
	_, err := ProveConvex(ctx, p)
	if errors.Is(err, proof.ErrNotConvex) {
		return false, nil
	}
	return err == nil, err
}
