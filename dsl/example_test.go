package dsl_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/qtp-project/qtp/dsl"
	"github.com/qtp-project/qtp/solvers"
)

func ExampleLoad() {
	ctx := context.Background()
	problem, err := dsl.Load(ctx, "testdata/cases/transport.qtp", dsl.LoadOptions{Problem: "Congested"})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solvers.Solve(ctx, problem, solvers.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective)
	// Output: optimal 30
}

func ExampleRead() {
	text := "model K { var a, b >= 0; maximize a + b; a + 2b <= 4; 3a + b <= 6 }"
	problem, err := dsl.Read(context.Background(), "input", strings.NewReader(text), dsl.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(problem.Title())
	// Output: K
}

func ExampleRun() {
	_, err := dsl.Run(context.Background(), "input", "p = (x + 1)^2\np\np(1/2)\np(1/0)", os.Stdout, dsl.RunOptions{})
	var fault *dsl.Error
	if errors.As(err, &fault) {
		fmt.Print(fault.Long())
	}
	// Output:
	// x^2 + 2x + 1
	// 9/4
	// input:4:4: this divides by zero
	//     p(1/0)
	//        ^
}

func ExampleVerify() {
	text := `
		claim "a sum": 0.1 + 0.2 == 3/10
		erratum "strict at the end": x^2 < x where 0 < x <= 1`
	claims, err := dsl.Verify(context.Background(), "paper.qtp", text, dsl.RunOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range claims {
		fmt.Printf("%s: %s %q, passed: %t\n", c.Label, c.Verdict, c.Witness, c.Passed())
	}
	// Output:
	// a sum: confirmed "", passed: true
	// strict at the end: refuted "at x = 1, both sides are 1", passed: true
}
