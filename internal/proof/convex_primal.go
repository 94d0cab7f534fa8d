package proof

import (
	"context"
	"fmt"
	"math/big"

	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

// checkFeasible accepts a point that keeps every limit and constraint, and is
// whole where it must be.
func checkFeasible(ctx context.Context, p *model.Program, point rational.Vector) error {
	x, err := sharedForVariables(p, "point", point)
	if err != nil {
		return err
	}
	if err := checkWithin(ctx, p, "point", x, x.den); err != nil {
		return err
	}
	var rest big.Int
	for j, v := range p.Variables {
		if err := pollSums(ctx, j); err != nil {
			return err
		}
		if v.Integer && rest.Rem(x.nums[j], x.den).Sign() != 0 {
			return fmt.Errorf("the point's %s is not a whole number", p.VariableName(j))
		}
	}
	return nil
}

// checkRay accepts a direction that never leaves the limits and constraints.
func checkRay(ctx context.Context, p *model.Program, ray rational.Vector) error {
	x, err := sharedForVariables(p, "ray", ray)
	if err != nil {
		return err
	}
	return checkWithin(ctx, p, "ray", x, new(big.Int))
}

// sharedForVariables tests the length first, since a common denominator is costly.
func sharedForVariables(p *model.Program, what string, v rational.Vector) (shared, error) {
	if v.Len() != len(p.Variables) {
		return shared{}, fmt.Errorf("the %s has %d entries, but there are %d variables", what, v.Len(), len(p.Variables))
	}
	return sharedOf(v), nil
}

// checkWithin compares the numerators of x with each limit times unit, which is
// the denominator for a point and 0 for a ray.
func checkWithin(ctx context.Context, p *model.Program, what string, x shared, unit *big.Int) error {
	var sum, excess weightedSum
	var space sumSpace
	compare := func(limit rational.Rat) int {
		excess.num.Set(&sum.num)
		excess.den = sum.den
		excess.add(limit.Neg(), unit, &space)
		return excess.num.Sign()
	}
	brokenSide := func(lower, upper model.Limit) string {
		switch {
		case lower.Finite && compare(lower.Value) < 0:
			return "lower"
		case upper.Finite && compare(upper.Value) > 0:
			return "upper"
		}
		return ""
	}
	for j, v := range p.Variables {
		if err := pollSums(ctx, j); err != nil {
			return err
		}
		sum.num.Set(x.nums[j])
		if side := brokenSide(v.Lower, v.Upper); side != "" {
			return fmt.Errorf("the %s breaks the %s bound of %s", what, side, p.VariableName(j))
		}
	}
	for i, c := range p.Constraints {
		if err := pollSums(ctx, i); err != nil {
			return err
		}
		sum.setTerms(c.Terms, x.nums, &space)
		if side := brokenSide(c.Lower, c.Upper); side != "" {
			return fmt.Errorf("the %s breaks the %s limit of constraint %s", what, side, p.ConstraintName(i))
		}
	}
	return nil
}

// Activities returns each constraint's sum of terms at a point that has an
// entry for each variable.
func Activities(ctx context.Context, p *model.Program, point rational.Vector) ([]rational.Rat, error) {
	x := sharedOf(point)
	values := make([]rational.Rat, len(p.Constraints))
	var sum weightedSum
	var space sumSpace
	for i, c := range p.Constraints {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		sum.setTerms(c.Terms, x.nums, &space)
		values[i] = sum.over(x.den)
	}
	return values, nil
}
