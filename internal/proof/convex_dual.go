package proof

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

// dualBound returns the bound that duals put on a linear objective, its constant
// included, over the constraints and the variables' limits: from below for a
// minimum, from above for a maximum. It is an error if they give none.
func dualBound(ctx context.Context, constraints []model.Constraint, variables []model.Variable,
	o model.Objective, duals rational.Vector,
) (rational.Rat, error) {
	if len(o.Products) > 0 {
		return rational.Rat{}, errors.New("duals alone bound only a linear objective")
	}
	return tangentBound(ctx, constraints, variables, o, rational.Vector{}, duals)
}

// tangentBound bounds the objective's constant plus g x, where g is its gradient
// at the point. With duals y and reduced costs d = g - y A, every x has
// g x = y (A x) + d x, and each term on the right is at its best on a limit.
func tangentBound(ctx context.Context, constraints []model.Constraint, variables []model.Variable,
	o model.Objective, point, duals rational.Vector,
) (rational.Rat, error) {
	reduced, y, err := reducedSums(ctx, constraints, len(variables), o, point, duals)
	if err != nil {
		return rational.Rat{}, err
	}
	var total weightedSum
	var space sumSpace
	// addBest reports false if the limit that the sign calls for is missing.
	addBest := func(num *big.Int, den rational.Rat, lower, upper model.Limit) bool {
		if num.Sign() == 0 {
			return true
		}
		limit := lower
		if (num.Sign() > 0) == o.Maximize {
			limit = upper
		}
		total.add(limit.Value.Div(den), num, &space)
		return limit.Finite
	}
	for i, c := range constraints {
		if !addBest(y.nums[i], rational.Int(1), c.Lower, c.Upper) {
			return rational.Rat{}, fmt.Errorf("the multiplier of constraint %d has the wrong sign", i+1)
		}
	}
	for j, v := range variables {
		if err := pollSums(ctx, j); err != nil {
			return rational.Rat{}, err
		}
		if !addBest(&reduced[j].num, reduced[j].denominator(), v.Lower, v.Upper) {
			return rational.Rat{}, fmt.Errorf("the multipliers leave variable %d a reduced cost of the wrong sign", j+1)
		}
	}
	return total.over(y.den).Add(o.Constant), nil
}

// reducedSums returns the reduced costs, each times the denominator of y, and y,
// the duals over that denominator. Only a quadratic objective needs the point.
func reducedSums(ctx context.Context, constraints []model.Constraint, variables int,
	o model.Objective, point, duals rational.Vector,
) (reduced []weightedSum, y shared, err error) {
	if duals.Len() != len(constraints) {
		return nil, y, fmt.Errorf("there are %d multipliers for %d constraints", duals.Len(), len(constraints))
	}
	y = sharedOf(duals)
	reduced = make([]weightedSum, variables)
	var space sumSpace
	if len(o.Products) > 0 {
		x := sharedOf(point)
		den := new(big.Int).GCD(nil, nil, x.den, y.den)
		den.Mul(den.Quo(x.den, den), y.den)
		x, y = x.over(den), y.over(den)
		for k, p := range o.Products {
			if err := pollSums(ctx, k); err != nil {
				return nil, y, err
			}
			reduced[p.I].add(p.Coefficient, x.nums[p.J], &space)
			reduced[p.J].add(p.Coefficient, x.nums[p.I], &space)
		}
	}
	for _, t := range o.Terms {
		reduced[t.Variable].add(t.Coefficient, y.den, &space)
	}
	for i, c := range constraints {
		if err := pollSums(ctx, i); err != nil {
			return nil, y, err
		}
		if y.nums[i].Sign() == 0 {
			continue
		}
		for _, t := range c.Terms {
			reduced[t.Variable].add(t.Coefficient.Neg(), y.nums[i], &space)
		}
	}
	return reduced, y, nil
}

// ReducedCosts returns, for each variable, the objective's slope at the point
// less the duals times the variable's column. The point must have an entry for
// each variable.
func ReducedCosts(ctx context.Context, p *model.Program, point, duals rational.Vector) ([]rational.Rat, error) {
	reduced, y, err := reducedSums(ctx, p.Constraints, len(p.Variables), p.Objective(), point, duals)
	if err != nil {
		return nil, err
	}
	values := make([]rational.Rat, len(reduced))
	for j := range reduced {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		values[j] = reduced[j].over(y.den)
	}
	return values, nil
}

// checkFarkas accepts weights that prove that no point keeps the constraints and
// the variables' limits: as duals, they bound the objective 0 above 0. Limits
// that cross need no weights.
func checkFarkas(ctx context.Context, constraints []model.Constraint, variables []model.Variable, farkas rational.Vector) error {
	if limitsCross(constraints, variables) {
		return nil
	}
	bound, err := dualBound(ctx, constraints, variables, model.Objective{}, farkas)
	if err == nil && bound.Sign() <= 0 {
		err = errors.New("the weighted sum of the constraints can be met")
	}
	return err
}

// limitsCross reports whether some lower limit lies above its upper limit.
func limitsCross(constraints []model.Constraint, variables []model.Variable) bool {
	cross := func(lower, upper model.Limit) bool {
		return lower.Finite && upper.Finite && lower.Value.Cmp(upper.Value) > 0
	}
	for _, v := range variables {
		if cross(v.Lower, v.Upper) {
			return true
		}
	}
	for _, c := range constraints {
		if cross(c.Lower, c.Upper) {
			return true
		}
	}
	return false
}
