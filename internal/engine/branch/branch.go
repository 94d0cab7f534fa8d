// Package branch solves nonconvex and integer problems by branch and bound.
//
// The objective is written as a convex form plus a polynomial in each column,
// where a column is a variable or a linear form. At each node:
//
//  1. The rows narrow the columns' ranges.
//  2. Each polynomial is replaced by its convex envelope on its range, and that
//     relaxation is solved in floats.
//  3. Its dual, rounded to a few digits, is worked out exactly by the checker's
//     own code. The bound closes the node, or trims its ranges.
//  4. A column that is not whole, or whose cost lies above its envelope, is split.
//
// Where floats cannot settle a node, the exact engines solve its relaxation, and
// it is divided among its faces until the objective is convex on each.
// docs/methods/branch-and-bound.md says why that ends.
package branch

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/qtp-project/qtp/internal/engine"
	"github.com/qtp-project/qtp/internal/engine/branch/convexify"
	"github.com/qtp-project/qtp/internal/engine/branch/lattice"
	"github.com/qtp-project/qtp/internal/engine/network"
	"github.com/qtp-project/qtp/internal/engine/qp"
	"github.com/qtp-project/qtp/internal/proof"
	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

var (
	errNoStart = fmt.Errorf("%w: no point with whole values was found, and none was ruled out", engine.ErrUndecided)
	errStuck   = fmt.Errorf("%w: the search could not narrow the gap any further", engine.ErrUndecided)
)

// Solve solves a program with at most one objective, which may be any quadratic,
// and with any of its variables whole. At a limit it returns the best point and
// bound that it can prove.
func Solve(ctx context.Context, p *model.Program, options engine.Options) (*proof.Verified, error) {
	return solve(ctx, p, options)
}

// SolveTransport solves a transport with cells of any shape and degree. With
// continuous loads and a power above x^2 it proves a gap, unless the proof closes.
func SolveTransport(ctx context.Context, t *model.Transport, options engine.Options) (*proof.Verified, error) {
	if verified, err := network.Infeasible(ctx, t); verified != nil || err != nil {
		return verified, err
	}
	if t.Integer || t.Degree() <= 2 || options.Gap.Sign() > 0 {
		return solve(ctx, t, options)
	}
	options.Gap = rational.Int(10).Pow(-defaultGapPlaces)
	verified, err := solve(ctx, t, options)
	if err == nil && verified.Result().Status != model.Optimal {
		options.Settle(options.Gap, fmt.Sprintf(
			"With costs above x^2 the optimum may be irrational, so a gap of 1e-%d is proven instead; --gap asks for another.",
			defaultGapPlaces))
	}
	return verified, err
}

func solve(ctx context.Context, problem model.Problem, options engine.Options) (*proof.Verified, error) {
	s, err := newSearch(ctx, problem, options)
	if err != nil {
		return nil, err
	}
	err = s.run(ctx)
	if s.answer != nil {
		return s.answer, nil
	}
	if err == nil {
		var verified *proof.Verified
		options.Report("checking", 0, 0)
		if verified, err = s.check(ctx, s.root.reach()); err == nil {
			if !s.closes(s.root.reach()) {
				options.Tell(stopNote(errStuck))
			}
			return verified, nil
		}
	}
	switch {
	case ctx.Err() != nil:
		err = ctx.Err()
	case errors.Is(err, engine.ErrUndecided):
		options.Tell(stopNote(err))
	default:
		return nil, err
	}
	bound := s.hurriedBound()
	if !s.best.known && !bound.Finite() {
		return nil, err
	}
	return s.check(context.WithoutCancel(ctx), bound)
}

func stopNote(reason error) string { return fmt.Sprintf("The optimum is %v.", reason) }

// newSearch chooses the forms and shifts, for which it first finds the ranges of
// the coupled variables.
func newSearch(ctx context.Context, problem model.Problem, options engine.Options) (*search, error) {
	s := &search{problem: problem, options: options, firstBound: math.Inf(-1)}
	s.best.target, s.best.exactTarget = math.Inf(1), math.Inf(1)
	plain, err := proof.NewRegion(ctx, problem, nil, nil)
	if err != nil {
		return nil, err
	}
	n, coupled := plain.Variables(), make([]bool, plain.Columns())
	for _, p := range plain.Coupled() {
		coupled[p.I], coupled[p.J] = true, true
	}
	if _, transport := problem.(*model.Transport); !transport || len(plain.Coupled()) > 0 {
		if _, err := tightenRoot(ctx, plain, func(c int) bool { return coupled[c] && !plain.Range(c).Bounded() }); err != nil {
			return nil, err
		}
	}
	plan, err := convexify.Choose(ctx, plain)
	if err != nil {
		return nil, err
	}
	wholeForms, moved, err := openForms(ctx, problem, plain)
	if err != nil {
		return nil, err
	}
	s.header = proof.Tree{Forms: slices.Concat(plan.Forms, wholeForms), Shifts: plan.Shifts}
	if s.region, err = proof.NewRegion(ctx, problem, s.header.Forms, s.header.Shifts); err != nil {
		return nil, err
	}
	if s.header.Convexity, err = qp.ProveConvex(ctx, s.region.CoupledProgram()); err != nil {
		return nil, err
	}
	columns := s.region.Columns()
	s.chooser = chooser{records: make([]record, 1+4*columns), whole: make([]bool, columns), late: make([]bool, columns)}
	copy(s.chooser.late, moved)
	for c := range columns {
		s.chooser.whole[c] = c < n && !s.region.Unit(c).IsZero() || c >= columns-len(wholeForms)
	}
	return s, nil
}

// openForms returns the forms to split where whole variables have no limits.
func openForms(ctx context.Context, problem model.Problem, region *proof.Region) ([]rational.Vector, []bool, error) {
	p, ok := problem.(*model.Program)
	if !ok || !p.HasIntegers() || region.Empty() {
		return nil, nil, nil
	}
	convex, err := qp.Convex(ctx, p)
	if err != nil {
		return nil, nil, err
	}
	return lattice.Forms(ctx, region, convex)
}
