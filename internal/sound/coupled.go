package sound

import (
	"context"
	"errors"

	"github.com/qtp-project/qtp/internal/engine"
	"github.com/qtp-project/qtp/internal/engine/branch"
	"github.com/qtp-project/qtp/internal/engine/network"
	"github.com/qtp-project/qtp/internal/engine/product"
	"github.com/qtp-project/qtp/internal/engine/qp"
	"github.com/qtp-project/qtp/internal/proof"
	"github.com/qtp-project/qtp/solvers/model"
)

// classifyCoupled goes by the transport's program, whose proofs the checker
// accepts for the transport too.
func classifyCoupled(ctx context.Context, t *model.Transport, noun string) (Classified, error) {
	p, quadratic := t.Program()
	if !quadratic {
		return Classified{}, errors.New("coupling cannot be combined with costs above x^2")
	}
	class := "convex coupled" + noun
	convexity, err := qp.ProveConvex(ctx, p)
	if errors.Is(err, proof.ErrNotConvex) {
		class = "non" + class
	} else if err != nil {
		return Classified{}, err
	}
	switch {
	case !t.Integer && err == nil:
		return afterNetwork(class, t, func(ctx context.Context, options engine.Options) (*proof.Verified, error) {
			return qp.SolveConvex(ctx, t, p, convexity, options)
		}), nil
	case !t.Integer && product.Handles(p):
		return afterNetwork(class, t, func(ctx context.Context, options engine.Options) (*proof.Verified, error) {
			verified, err := product.Solve(ctx, p, options)
			if err != nil {
				return nil, err
			}
			return proof.Check(context.WithoutCancel(ctx), t, verified.Certificate())
		}), nil
	}
	return by(class, t, branch.SolveTransport), nil
}

// afterNetwork first lets the network decide whether there is a plan. It can name
// the places that do not match, and its plan is at hand if a limit comes before
// an engine for programs has one.
func afterNetwork(class string, t *model.Transport, solve func(context.Context, engine.Options) (*proof.Verified, error)) Classified {
	return Classified{class, func(ctx context.Context, options engine.Options) (*proof.Verified, error) {
		plan, err := network.FeasiblePlan(ctx, t)
		if errors.Is(err, network.ErrInfeasible) {
			return network.Infeasible(ctx, t)
		} else if err != nil {
			return nil, err
		}
		verified, err := solve(ctx, options)
		if err != nil && ctx.Err() != nil {
			return proof.Check(context.WithoutCancel(ctx), t, proof.Certificate{Convex: &proof.Convex{Point: plan}})
		}
		return verified, err
	}}
}
