package lp

import (
	"context"
	"math/big"
	"slices"

	"github.com/qtp-project/qtp/internal/engine"
	"github.com/qtp-project/qtp/internal/engine/lp/presolve"
	"github.com/qtp-project/qtp/internal/engine/lp/simplex"
	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

const (
	// maxRefinements is how often a basis is refined before exact pivots take
	// over. Each round gains about seven digits.
	maxRefinements = 20
	// polishTolerance is tried on the floats' optimum, since a few more float
	// steps cost far less than an exact solve of a wrong basis.
	polishTolerance = 1e-11
	// leastPresolved is the number of rows from which presolving saves time.
	leastPresolved = 200
)

// Solver solves a linear program again and again as its objective and limits
// change, each time from the last basis. It is not safe for concurrent use.
type Solver struct {
	program       model.Program
	form          form
	float         *simplex.Solver
	options       engine.Options
	knownFeasible bool
	started       bool    // whether there is a basis to start from
	feasible      *vertex // the last feasible vertex of this solve, or nil
}

// New returns a solver for the program's Objective. It ignores products and
// that variables must be whole, and never changes the program.
func New(p *model.Program) *Solver {
	return &Solver{
		program: model.Program{
			Variables: slices.Clone(p.Variables), Constraints: slices.Clone(p.Constraints),
			Objectives: []model.Objective{p.Objective()},
		},
		form: newForm(p), float: Float(p),
	}
}

// SetObjective replaces the objective.
func (s *Solver) SetObjective(o model.Objective) {
	s.program.Objectives[0] = o
	s.form.setCost(o)
	for j := range s.form.n {
		s.float.SetCost(j, 0)
	}
	for _, t := range o.Terms {
		s.float.SetCost(t.Variable, toFloat(minimised(t.Coefficient, o)))
	}
}

// SetVariableLimits replaces the limits of variable j.
func (s *Solver) SetVariableLimits(j int, lower, upper model.Limit) {
	s.program.Variables[j].Lower, s.program.Variables[j].Upper = lower, upper
	s.form.lower[j], s.form.upper[j] = lower, upper
	low, high := floatLimits(lower, upper)
	s.float.SetLimits(j, low, high)
}

// SetConstraintLimits replaces the limits of constraint i.
func (s *Solver) SetConstraintLimits(i int, lower, upper model.Limit) {
	s.program.Constraints[i].Lower, s.program.Constraints[i].Upper = lower, upper
	s.form.setRowLimits(i, lower, upper)
	low, high := floatLimits(lower, upper)
	s.float.SetLimits(s.form.n+i, low, high)
}

// Basis returns the basis from which the next solve starts.
func (s *Solver) Basis() Basis { return s.float.Basis() }

// SetBasis sets the basis from which the next solve starts. Any list of states
// will do: one that is no basis is mended.
func (s *Solver) SetBasis(basis Basis) {
	s.float.SetBasis(basis)
	s.started = true
}

// Solve returns the exact answer. The only error is the context's, and beside it
// the solution is Feasible if a feasible point was found.
func (s *Solver) Solve(ctx context.Context) (Solution, error) {
	if s.form.limitsCross() {
		farkas := rational.OverWord(make([]int64, len(s.form.rows)), 1)
		return Solution{Status: model.Infeasible, Farkas: farkas, Basis: s.Basis()}, nil
	}
	s.feasible = nil
	solution, err := s.repair(ctx, s.guess(ctx))
	switch {
	case err == nil:
		s.float.SetBasis(solution.Basis)
	case s.feasible != nil:
		solution = s.solutionAt(s.feasible, model.Feasible)
	}
	return solution, err
}

func (s *Solver) guess(ctx context.Context) simplex.Status {
	s.options.Report("simplex", 0, 0)
	if !s.started && len(s.form.rows) >= leastPresolved {
		cost, lower, upper, rows := floats(&s.program)
		if basis := presolve.Basis(ctx, cost, lower, upper, rows); basis != nil {
			s.float.SetBasis(basis)
		}
	}
	s.started = true
	status := s.float.Solve(ctx)
	if status == simplex.Optimal {
		s.float.Polish(ctx, polishTolerance)
	}
	return status
}

// repair solves the floats' basis exactly, and improves it until it is right.
func (s *Solver) repair(ctx context.Context, claim simplex.Status) (Solution, error) {
	settled := s.knownFeasible
	basis := s.float.Basis()
	for round := 0; ; round++ {
		s.options.Report("solving the basis exactly", 0, 0)
		b, err := s.form.factorGuess(ctx, basis)
		if err != nil {
			return Solution{}, err
		}
		v, err := b.evaluate(ctx, claim != simplex.Infeasible)
		if err != nil {
			return Solution{}, err
		}
		if solution, err := s.confirm(ctx, v, claim); err != nil || solution.Status != "" {
			return solution, err
		}
		if claim != simplex.Infeasible && round < maxRefinements || len(v.violated) == 0 && round == 0 {
			if claim, err = s.refine(ctx, v); err != nil {
				return Solution{}, err
			}
			if basis = s.float.Basis(); !slices.Equal(basis, v.states) || claim == simplex.Infeasible {
				continue
			}
		}
		if s.feasible != nil {
			return s.pivotExactly(ctx, s.feasible)
		}
		if settled {
			return s.pivotExactly(ctx, v)
		}
		solution, err := s.settleFeasibility(ctx)
		if err != nil || solution.Status == model.Infeasible {
			return solution, err
		}
		settled, basis, claim, round = true, solution.Basis, simplex.Stopped, 0
	}
}

func (s *Solver) refine(ctx context.Context, v *vertex) (simplex.Status, error) {
	s.options.Report("refining the basis", 0, 0)
	if err := v.price(ctx); err != nil {
		return simplex.Stopped, err
	}
	s.float.SetBasis(v.states)
	reduced, lower, upper := v.magnified()
	return s.float.Refine(ctx, reduced, lower, upper), ctx.Err()
}

// confirm returns what a vertex proves, which the floats' claim helps to find, or
// a solution without a status.
func (s *Solver) confirm(ctx context.Context, v *vertex, claim simplex.Status) (Solution, error) {
	witness, _ := s.float.Witness()
	if len(v.violated) > 0 {
		k := slices.IndexFunc(v.violated, func(v violation) bool { return v.unknown == witness })
		if claim != simplex.Infeasible || k < 0 {
			return Solution{}, nil
		}
		cost := v.violationCost(v.violated[k : k+1])
		d, err := v.reducedCosts(ctx, cost)
		if err != nil || v.firstImproving(d) >= 0 {
			return Solution{}, err
		}
		return v.infeasible(cost, d), nil
	}
	s.feasible = v
	if err := v.price(ctx); err != nil {
		return Solution{}, err
	}
	if v.firstImproving(v.reduced) < 0 {
		return s.optimal(v), nil
	}
	if claim != simplex.Unbounded || witness < 0 || !v.improves(witness, v.reduced) {
		return Solution{}, nil
	}
	direction, err := v.direction(ctx, witness, -v.reduced.nums[witness].Sign())
	if err != nil || v.firstBlock(direction).unknown >= 0 {
		return Solution{}, err
	}
	return s.unbounded(v, direction), nil
}

func (s *Solver) solutionAt(v *vertex, status model.Status) Solution {
	var sum, product big.Int
	for j := range v.n {
		sum.Add(&sum, product.Mul(&v.cost.nums[j], &v.x.nums[j]))
	}
	o := s.program.Objective()
	value := minimised(rational.FromBig(&sum, product.Mul(v.cost.den, v.x.den)), o).Add(o.Constant)
	return Solution{Status: status, Point: v.x.first(v.n).vector(), Objective: value, Basis: v.states}
}

func (s *Solver) optimal(v *vertex) Solution {
	solution := s.solutionAt(v, model.Optimal)
	solution.Duals = v.multipliers(v.cost, v.reduced, s.sense())
	return solution
}

func (s *Solver) unbounded(v *vertex, direction fractions) Solution {
	solution := s.solutionAt(v, model.Unbounded)
	solution.Ray = direction.first(v.n).vector()
	return solution
}

// infeasible needs the reduced costs of a sum of violations that nothing improves.
func (v *vertex) infeasible(cost, d fractions) Solution {
	return Solution{Status: model.Infeasible, Farkas: v.multipliers(cost, d, 1), Basis: v.states}
}

// sense returns 1 for a minimum and -1 for a maximum.
func (s *Solver) sense() int { return minimised(rational.Int(1), s.program.Objective()).Sign() }
