package proof

import (
	"context"
	"errors"
	"fmt"

	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

// Check returns what a certificate proves about a well-formed problem. An error
// is the context's, or says why the certificate is rejected.
func Check(ctx context.Context, problem model.Problem, c Certificate) (*Verified, error) {
	if c.kinds() != 1 {
		return nil, errors.New("a certificate must hold exactly one kind of evidence")
	}
	var result model.Result
	var err error
	switch p := problem.(type) {
	case *model.Transport:
		result, err = checkTransport(ctx, p, c)
	case *model.Program:
		result, err = checkProgram(ctx, p, c)
	default:
		err = errors.New("there is no problem to check")
	}
	if err != nil {
		return nil, err
	}
	if err := c.agreesWith(result); err != nil {
		return nil, err
	}
	c.Status, c.Objective, c.Bound = result.Status, result.Objective, result.Bound
	return &Verified{problem, c, result}, nil
}

func (c Certificate) kinds() int {
	count := 0
	for _, set := range []bool{
		c.Potentials != nil, c.Flow != nil, c.Cut != nil,
		c.Convex != nil, c.Tree != nil, c.Product != nil, c.Bicriterion != nil,
	} {
		if set {
			count++
		}
	}
	return count
}

func checkTransport(ctx context.Context, t *model.Transport, c Certificate) (model.Result, error) {
	switch {
	case c.Potentials != nil:
		return c.Potentials.check(ctx, t)
	case c.Flow != nil:
		return c.Flow.check(ctx, t)
	case c.Cut != nil:
		return c.Cut.check(ctx, t)
	case c.Tree != nil:
		result, err := c.Tree.checkTransport(ctx, t)
		return asPlan(t, result), err
	}
	p, quadratic := t.Program()
	if !quadratic {
		return model.Result{}, errors.New("this evidence does not cover costs above x^2")
	}
	result, err := checkProgram(ctx, p, c)
	return asPlan(t, result), err
}

func asPlan(t *model.Transport, result model.Result) model.Result {
	if rows, columns := t.Size(); result.Point.Len() > 0 {
		result.Plan, result.Point = model.NewPlan(rows, columns, result.Point), rational.Vector{}
	}
	return result
}

func checkProgram(ctx context.Context, p *model.Program, c Certificate) (model.Result, error) {
	switch {
	case c.Bicriterion != nil:
		return c.Bicriterion.check(ctx, p)
	case c.Convex != nil:
		return c.Convex.check(ctx, p)
	case c.Tree != nil:
		return c.Tree.check(ctx, p)
	case c.Product != nil:
		return c.Product.check(ctx, p)
	}
	return model.Result{}, errors.New("the evidence is for a transport, but the problem is a model")
}

func (c Certificate) agreesWith(result model.Result) error {
	if c.Status != "" && c.Status != result.Status {
		return fmt.Errorf("it claims the status %.20q, but its evidence shows %q", c.Status, result.Status)
	}
	if err := sameValue("objective", c.Objective, result.Objective); err != nil {
		return err
	}
	return sameValue("bound", c.Bound, result.Bound)
}

func sameValue(name string, claimed, shown *rational.Rat) error {
	const digits = 20
	switch {
	case claimed == nil:
		return nil
	case shown == nil:
		return fmt.Errorf("it claims the %s %s, but its evidence shows none", name, claimed.Digits(digits))
	case !claimed.Equal(*shown):
		return fmt.Errorf("it claims the %s %s, but its evidence shows %s, which differs by %s",
			name, claimed.Digits(digits), shown.Digits(digits), shown.Sub(*claimed).Digits(3))
	}
	return nil
}
