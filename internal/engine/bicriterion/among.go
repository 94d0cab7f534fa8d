package bicriterion

import (
	"context"
	"sync/atomic"

	"github.com/qtp-project/qtp/internal/engine"
	"github.com/qtp-project/qtp/internal/engine/lp"
	"github.com/qtp-project/qtp/internal/proof"
	"github.com/qtp-project/qtp/solvers/model"
)

// optimiseAmong solves one linear program on each efficient face, and adds the
// best point and the faces' duals, or a ray, to the evidence.
func (s search) optimiseAmong(ctx context.Context, f frontier, evidence *proof.Bicriterion) error {
	weights := make([]proof.Pair, len(f.sides))
	for k, side := range f.sides {
		weights[k] = side.weights
	}
	faces := proof.EfficientFaces(weights)
	solutions := make([]lp.Solution, len(faces))
	var done atomic.Int64
	err := engine.Each(min(shares, len(faces)), func(share int) (err error) {
		solver := lp.New(s.program)
		for k := share; k < len(faces) && err == nil; k += shares {
			solutions[k], err = s.solveFace(ctx, solver, f, faces[k])
			done.Add(1)
		}
		return err
	}, func() { s.options.Report("searching the efficient faces", int(done.Load()), len(faces)) })
	if err != nil {
		return err
	}
	best := solutions[0]
	for _, solution := range solutions {
		switch order := solution.Objective.Cmp(best.Objective); {
		case solution.Status == model.Infeasible:
			return errBadGuess
		case solution.Status == model.Unbounded:
			evidence.Point, evidence.Ray, evidence.Faces = solution.Point, solution.Ray, nil
			return nil
		case order != 0 && (order > 0) == s.program.AmongEfficient.Maximize:
			best = solution
		}
		evidence.Faces = append(evidence.Faces, solution.Duals)
	}
	evidence.Point = best.Point
	return nil
}

func (s search) solveFace(ctx context.Context, solver *lp.Solver, f frontier, sides []int) (_ lp.Solution, err error) {
	face := s.program
	for _, k := range sides {
		if face, err = proof.OptimalFace(ctx, face, proof.WeightedGain(face, f.sides[k].weights), f.sides[k].duals); err != nil {
			return lp.Solution{}, err
		}
	}
	for j, v := range face.Variables {
		solver.SetVariableLimits(j, v.Lower, v.Upper)
	}
	for i, c := range face.Constraints {
		solver.SetConstraintLimits(i, c.Lower, c.Upper)
	}
	solver.SetBasis(f.corners[max(sides[0]-1, 0)].basis)
	return solver.Solve(ctx)
}
