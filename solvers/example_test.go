package solvers_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/qtp-project/qtp/poly"
	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers"
	"github.com/qtp-project/qtp/solvers/model"
)

// twoByTwo ships 4 and 4 to meet 3 and 5, at x^2 on the diagonal and x^2 + x off it.
func twoByTwo() *model.Transport {
	x, n := poly.Symbol("x"), rational.Int
	near, far := x.Pow(2), x.Pow(2).Add(x)
	problem, err := model.NewTransport([][]poly.Poly{{near, far}, {far, near}}, []rational.Rat{n(4), n(4)}, []rational.Rat{n(3), n(5)})
	if err != nil {
		log.Fatal(err)
	}
	return problem
}

func ExampleSolve() {
	result, err := solvers.Solve(context.Background(), twoByTwo(), solvers.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Class, result.Status, result.Objective)
	fmt.Println(model.Loads(result.Plan))
	// Output:
	// convex transport optimal 83/4
	// [7/4 9/4 5/4 11/4]
}

func ExampleSolve_program() {
	n := rational.Int
	nonnegative := model.LimitAt(n(0))
	problem := &model.Program{
		Variables:   []model.Variable{{Name: "a", Lower: nonnegative}, {Name: "b", Lower: nonnegative}},
		Constraints: []model.Constraint{{Terms: []model.Term{{Variable: 0, Coefficient: n(2)}, {Variable: 1, Coefficient: n(3)}}, Upper: model.LimitAt(n(5))}},
		Objectives:  []model.Objective{{Maximize: true, Products: []model.Product{{I: 0, J: 1, Coefficient: n(1)}}}},
	}
	result, err := solvers.Solve(context.Background(), problem, solvers.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Class, result.Objective, result.Point.Rats())
	// Output: product of two affine factors 25/24 [5/4 5/6]
}

func ExampleSolve_publishedMethod() {
	problem := twoByTwo()
	problem.Integer = true
	result, err := solvers.Solve(context.Background(), problem, solvers.Options{Method: solvers.Absolute})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Objective, result.Judgement.Verdict, result.Judgement.Optimum.Objective)
	// Output: 27 suboptimal 21
}

func ExampleCheck() {
	ctx := context.Background()
	result, err := solvers.Solve(ctx, twoByTwo(), solvers.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var certificate bytes.Buffer
	if err := result.WriteCertificate(&certificate); err != nil {
		log.Fatal(err)
	}
	checked, err := solvers.Check(ctx, twoByTwo(), &certificate)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(checked.Status, checked.Objective)
	// Output: optimal 83/4
}

func ExampleInverse() {
	n := rational.Int
	seen := model.NewPlan(2, 2, rational.VectorOf(n(2), n(2), n(1), n(3)))
	result, err := solvers.Inverse(context.Background(), twoByTwo(), seen, solvers.InverseOptions{Norm: "linf"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Distance, result.Optimal)
	// Output: 1/2 true
}
