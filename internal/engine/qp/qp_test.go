package qp

import (
	"errors"
	"testing"

	"github.com/qtp-project/qtp/internal/brute"
	"github.com/qtp-project/qtp/internal/engine"
	"github.com/qtp-project/qtp/internal/proof"
	"github.com/qtp-project/qtp/solvers/model"
)

func smallProgram(seed uint64) *model.Program {
	curvature := []brute.Curvature{brute.Semidefinite, brute.Semidefinite, brute.Indefinite, brute.Linear}[seed%4]
	return brute.Random(seed, brute.Shape{Variables: 5, Constraints: 5, Curvature: curvature})
}

func agreesWithBruteForce(t *testing.T, p *model.Program, got *proof.Verified, err error) model.Status {
	t.Helper()
	if err != nil {
		t.Fatalf("%s: %v", p.Name, err)
	}
	result, want := got.Result(), brute.Solve(p)
	if result.Status != want.Status || want.Status == model.Optimal && !result.Objective.Equal(want.Objective) {
		t.Fatalf("%s: got %v %v, want %v %v", p.Name, result.Status, result.Objective, want.Status, want.Objective)
	}
	return want.Status
}

func TestSolveAgreesWithBruteForce(t *testing.T) {
	seen := map[model.Status]int{}
	for seed := range uint64(5000) {
		p := smallProgram(seed)
		got, err := Solve(t.Context(), p, engine.Options{})
		if brute.Convex(p) {
			seen[agreesWithBruteForce(t, p, got, err)]++
		} else if !errors.Is(err, proof.ErrNotConvex) {
			t.Fatalf("%s is not convex, but the error is %v", p.Name, err)
		}
	}
	if min(seen[model.Optimal], seen[model.Infeasible], seen[model.Unbounded]) < 100 {
		t.Errorf("too few of some status: %v", seen)
	}
}
