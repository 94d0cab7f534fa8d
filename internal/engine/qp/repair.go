package qp

import (
	"context"
	"math/big"

	"github.com/qtp-project/qtp/internal/engine"
	"github.com/qtp-project/qtp/internal/engine/lp"
	"github.com/qtp-project/qtp/internal/engine/qp/interior"
	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

// faults counts what keeps a solution from being optimal.
type faults struct {
	outside   int // quantities beyond a limit
	wrongSign int // multipliers that no limit justifies
}

func (f faults) total() int { return f.outside + f.wrongSign }

// repair puts each quantity that u takes beyond a limit on that limit, and frees
// each one whose multiplier has the wrong sign: a step of the primal-dual
// active-set method.
func (f *face) repair(ctx context.Context, u solution) (faults, error) {
	var found faults
	for k, form := range f.forms {
		if err := ctx.Err(); err != nil {
			return found, err
		}
		value, multiplier := model.Affine{Terms: []model.Term{{Variable: k, Coefficient: rational.Int(1)}}}, form
		if k >= f.n {
			value, multiplier = multiplier, value
		}
		beyond := func(side int) int {
			if limit := f.limit(k, side); limit.Finite {
				return side * u.compare(value, limit.Value)
			}
			return -1
		}
		side := f.places[k].Side
		switch pull := -u.compare(multiplier, rational.Rat{}); {
		case beyond(-1) > 0:
			side, found.outside = -1, found.outside+1
		case beyond(1) > 0:
			side, found.outside = 1, found.outside+1
		case pull != 0 && beyond(pull) < 0:
			side, found.wrongSign = 0, found.wrongSign+1
		}
		if !f.isFixed(k) {
			f.places[k] = interior.Place{Side: side}
		}
	}
	return found, nil
}

// vertex states the conditions of optimality on the face, inequalities too, as a
// linear program. It returns a vertex of that, which owes no digits to the
// guess, or reports false.
func (f *face) vertex(ctx context.Context) (solution, bool) {
	program := &model.Program{Variables: make([]model.Variable, len(f.forms))}
	for k, form := range f.forms {
		var entry model.Variable
		var row model.Constraint
		lower, upper := f.limits(k)
		if level := f.level(k); level.Finite {
			lower, upper = level, level
		}
		side, fixed := f.places[k].Side, f.isFixed(k)
		least, most := model.Limit{Finite: !fixed && side <= 0}, model.Limit{Finite: !fixed && side >= 0}
		if k < f.n {
			least.Value, most.Value = form.Constant.Neg(), form.Constant.Neg()
			entry.Lower, entry.Upper, row.Lower, row.Upper = lower, upper, least, most
		} else {
			entry.Lower, entry.Upper, row.Lower, row.Upper = least, most, lower, upper
		}
		row.Terms = form.Terms
		program.Variables[k], program.Constraints = entry, append(program.Constraints, row)
	}
	verified, err := lp.Solve(ctx, program, engine.Options{})
	if err != nil || verified.Result().Status != model.Optimal {
		return solution{}, false
	}
	point := verified.Result().Point
	nums, den := point.Bigs()
	return solution{nums: nums, den: den}, true
}

// compare returns the sign of a form at u, less a value.
func (u solution) compare(form model.Affine, value rational.Rat) int {
	sum, scale := new(big.Int), rational.Int(1) // the terms so far are sum / (scale u.den)
	var product big.Int
	add := func(coefficient rational.Rat, entry *big.Int) {
		if entry.Sign() == 0 || coefficient.IsZero() {
			return
		}
		num, den := coefficient.Mul(scale).Fraction()
		scale = scale.Mul(rational.FromBigInt(den))
		sum.Mul(sum, den).Add(sum, product.Mul(num, entry))
	}
	add(form.Constant.Sub(value), u.den)
	for _, t := range form.Terms {
		add(t.Coefficient, u.nums[t.Variable])
	}
	return sum.Sign()
}
