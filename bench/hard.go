package main

import (
	"context"

	"github.com/qtp-project/qtp/internal/generate"
)

func hardSuite() suite {
	return suite{"hard", "harder families at 200 x 200, exact, beside case 4 of that size", nil, runHard}
}

func runHard(ctx context.Context, b *bench) error {
	const size = 200
	plain, err := b.solvePaperInstance(ctx, size, size, 4, "--exact")
	if err != nil {
		return err
	}
	printColumns("qtp, case 4")
	for _, family := range generate.Hard() {
		t, err := family.Instance(size, size, 1)
		if err != nil {
			return err
		}
		ours, err := b.solveTransport(ctx, t, "--exact")
		if err != nil {
			return err
		}
		b.ratio(string(family), ours.measurement, plain.measurement, 20)
	}
	return nil
}
