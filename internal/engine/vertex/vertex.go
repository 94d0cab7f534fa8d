// Package vertex solves for the exact point and duals of a simplex basis one at a
// time. Parametric searches need several of each from one factorisation. Nothing
// here tests that the basis is feasible or optimal.
package vertex

import (
	"context"
	"errors"
	"math/big"

	"github.com/qtp-project/qtp/internal/engine/lp"
	"github.com/qtp-project/qtp/internal/engine/lp/simplex"
	"github.com/qtp-project/qtp/internal/linalg"
	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

// ErrSingular is returned for a basis that does not fix one point.
var ErrSingular = errors.New("the basis is singular")

// Vertex is a factored basis of a program's constraints.
type Vertex struct {
	program *model.Program
	basis   lp.Basis
	// system has a row for each constraint and a column for each variable, with
	// entries only where the constraint is tight and the variable is basic.
	system *linalg.System
}

// New factors a basis.
func New(ctx context.Context, p *model.Program, basis lp.Basis) (*Vertex, error) {
	n, tight := len(p.Variables), 0
	rows := make([][]linalg.Entry, len(p.Constraints))
	for i, c := range p.Constraints {
		if basis[n+i] == simplex.Basic {
			continue
		}
		tight++
		for _, t := range c.Terms {
			if basis[t.Variable] == simplex.Basic && !t.Coefficient.IsZero() {
				rows[i] = append(rows[i], linalg.Entry{Column: t.Variable, Value: t.Coefficient})
			}
		}
	}
	system, err := linalg.Factor(ctx, rows, n)
	if err == nil && system.Rank() != tight {
		err = ErrSingular
	}
	return &Vertex{p, basis, system}, err
}

// Point returns the basis's point.
func (v *Vertex) Point(ctx context.Context) (rational.Vector, error) {
	p := v.program
	resting := make([]rational.Rat, len(p.Variables))
	for j, variable := range p.Variables {
		resting[j] = restingAt(v.basis[j], variable.Lower, variable.Upper)
	}
	var sides rational.Vector
	for i, c := range p.Constraints {
		side := restingAt(v.basis[len(resting)+i], c.Lower, c.Upper)
		for _, t := range c.Terms {
			if !resting[t.Variable].IsZero() {
				side = side.Sub(t.Coefficient.Mul(resting[t.Variable]))
			}
		}
		sides.Append(side)
	}
	basic, err := v.system.Solve(ctx, sides)
	if err != nil {
		return basic, err
	}
	return Along(basic, rational.Int(1), rational.VectorOf(resting...)), nil
}

func restingAt(state simplex.State, lower, upper model.Limit) rational.Rat {
	switch state {
	case simplex.AtLower:
		return lower.Value
	case simplex.AtUpper:
		return upper.Value
	}
	return rational.Rat{}
}

// Response returns how the point moves per unit of a tight constraint's limit.
func (v *Vertex) Response(ctx context.Context, constraint int) (rational.Vector, error) {
	unit := make([]int64, len(v.program.Constraints))
	unit[constraint] = 1
	return v.system.Solve(ctx, rational.OverWord(unit, 1))
}

// Duals returns the duals that leave a linear objective's basic variables no reduced cost.
func (v *Vertex) Duals(ctx context.Context, o model.Objective) (rational.Vector, error) {
	costs := make([]rational.Rat, len(v.program.Variables))
	for _, t := range o.Terms {
		costs[t.Variable] = t.Coefficient
	}
	return v.system.SolveTransposed(ctx, rational.VectorOf(costs...))
}

// Along returns from + step times direction, without reducing long fractions.
func Along(from rational.Vector, step rational.Rat, direction rational.Vector) rational.Vector {
	if step.IsZero() {
		return from
	}
	starts, startDen := from.Bigs()
	moves, moveDen := direction.Bigs()
	// from is starts/startDen, and the move is moves times ratio/startDen.
	ofMove, ofStart := step.Mul(rational.FromBig(startDen, moveDen)).Fraction()
	sums := make([]*big.Int, len(starts))
	var move big.Int
	for k := range sums {
		sums[k] = new(big.Int).Mul(starts[k], ofStart)
		sums[k].Add(sums[k], move.Mul(moves[k], ofMove))
	}
	return linalg.Over(sums, new(big.Int).Mul(startDen, ofStart))
}
