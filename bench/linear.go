package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/qtp-project/qtp/internal/generate"
	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers"
	"github.com/qtp-project/qtp/solvers/model"
)

func linearSuite() suite {
	return suite{
		"linear", "linear transport, solving and checking only, beside LEMON's network simplex",
		[]string{"g++", "liblemon-dev"}, runLinear,
	}
}

func runLinear(ctx context.Context, b *bench) error {
	const size = 1000
	lemon, err := b.compile(ctx, "lemon")
	if err != nil {
		return err
	}
	printColumns("LEMON")
	for _, family := range []generate.Family{generate.Linear, generate.LinearBounded} {
		t, err := family.Instance(size, size, 1)
		if err != nil {
			return err
		}
		label := fmt.Sprintf("%d x %d, %s", size, size, family)
		ours, ourCost, ourError := solveInProcess(ctx, t)
		theirs, theirCost, theirError := b.runLemon(ctx, lemon, t)
		if err := errors.Join(ourError, theirError); err != nil {
			return err
		}
		if !ourCost.Equal(theirCost) {
			return fmt.Errorf("%s: qtp gives %v and LEMON %v", label, ourCost, theirCost)
		}
		b.ratio(label, ours, theirs, 1)
	}
	return nil
}

func solveInProcess(ctx context.Context, t *model.Transport) (measurement, rational.Rat, error) {
	var cost rational.Rat
	m, err := bestOf(func() (measurement, error) {
		forgetOwnPeak() // so that each run pays for fresh memory, as a process would
		began := time.Now()
		result, err := solvers.Solve(ctx, t, solvers.Options{})
		if err != nil {
			return measurement{}, err
		}
		if result.Status != model.Optimal {
			return measurement{}, fmt.Errorf("qtp gives the status %s", result.Status)
		}
		cost = *result.Objective
		return measurement{wall: time.Since(began)}, nil
	})
	return m, cost, err
}

// The drivers read whole numbers, so costs and amounts are written in hundredths.
const hundredths = 100

// writeWhole writes a generated problem for the drivers in bench/peers: the
// sizes, the supplies, the demands, and then for each cell its coefficients of x
// and x^2 and its bounds, with -1 for no upper bound.
func writeWhole(w io.Writer, t *model.Transport) error {
	rows, columns := t.Size()
	scale := rational.Int(hundredths)
	_, err := fmt.Fprintln(w, rows, columns)
	for _, amount := range slices.Concat(t.Supply, t.Demand) {
		if err == nil {
			_, err = fmt.Fprintln(w, amount.Mul(scale))
		}
	}
	for cell := 0; cell < rows*columns && err == nil; cell++ {
		lower, upper := t.CellLimits(cell)
		most := rational.Int(-1)
		if upper.Finite {
			most = upper.Value.Mul(scale)
		}
		_, err = fmt.Fprintln(w, t.Coefficient(cell, 1).Mul(scale), t.Coefficient(cell, 2).Mul(scale), lower.Mul(scale), most)
	}
	return err
}

// runLemon returns the time that the driver reports for solving alone.
func (b *bench) runLemon(ctx context.Context, lemon string, t *model.Transport) (measurement, rational.Rat, error) {
	file, err := b.write("linear.txt", func(w io.Writer) error { return writeWhole(w, t) })
	if err != nil {
		return measurement{}, rational.Rat{}, err
	}
	var cost int64
	m, err := bestOf(func() (measurement, error) {
		m, err := measureOnce(ctx, 10*time.Minute, lemon, file)
		if err := errors.Join(err, m.failure("LEMON")); err != nil {
			return m, err
		}
		var nanoseconds int64
		_, err = fmt.Sscan(m.stdout, &cost, &nanoseconds)
		return measurement{wall: time.Duration(nanoseconds)}, err
	})
	return m, rational.New(cost, hundredths*hundredths), err
}
