package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/qtp-project/qtp/internal/formats/qtpfile"
	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

func inverseSuite() suite {
	return suite{"inverse", "the inverse problem on case 1, beside one plain solve", nil, runInverse}
}

func runInverse(ctx context.Context, b *bench) error {
	qtp, err := b.command(ctx)
	if err != nil {
		return err
	}
	printColumns("plain solve")
	for _, c := range []struct {
		size   int
		change string
	}{{100, "linear"}, {6, "full"}} {
		t, err := paperInstance(c.size, c.size, 1)
		if err != nil {
			return err
		}
		plain, solveError := b.solveTransport(ctx, t)
		file, fileError := b.write("inverse.qtp", func(w io.Writer) error { return qtpfile.Write(w, t) })
		plan, planError := b.write("plan.csv", func(w io.Writer) error { return writeFilledPlan(w, t) })
		if err := errors.Join(solveError, fileError, planError); err != nil {
			return err
		}
		for _, norm := range []string{"l1", "linf"} {
			ours, err := measure(ctx, transportLimit, qtp, "inverse", file, "--plan", plan, "--norm", norm, "--change", c.change)
			if err := errors.Join(err, ours.failure("qtp inverse")); err != nil {
				return err
			}
			b.ratio(fmt.Sprintf("%d x %[1]d, %s, %s", c.size, c.change, norm), ours, plain.measurement, 0)
			b.within("  its time", ours, time.Minute)
		}
	}
	return nil
}

// writeFilledPlan writes the plan that the amounts were made from. Each of its
// loads is strictly inside its bounds, so every cell's condition is an equation.
func writeFilledPlan(w io.Writer, t *model.Transport) error {
	rows, columns := t.Size()
	loads := make([]string, columns)
	for i := range rows {
		for j := range columns {
			lower, upper := t.CellLimits(i*columns + j)
			loads[j] = lower.Add(upper.Value.Sub(lower).Mul(rational.New(3, 10))).Decimal(1)
		}
		if _, err := fmt.Fprintln(w, strings.Join(loads, ",")); err != nil {
			return err
		}
	}
	return nil
}
