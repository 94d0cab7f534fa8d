package main

import (
	"context"
	"errors"
	"path/filepath"
	"time"
)

func startSuite() suite {
	return suite{"start", "verifying the papers, beside starting SymPy", []string{"python3-sympy"}, runStart}
}

func runStart(ctx context.Context, b *bench) error {
	qtp, err := b.command(ctx)
	if err != nil {
		return err
	}
	ours, ourError := measure(ctx, time.Minute, qtp, "verify", filepath.Join(b.root, "examples", "papers"))
	// Debian's own Python is the one that sees Debian's SymPy.
	sympy, theirError := measure(ctx, time.Minute, "/usr/bin/python3", "-c", "import sympy")
	if err := errors.Join(ourError, theirError, ours.failure("qtp verify"), sympy.failure("python3")); err != nil {
		return err
	}
	printColumns("import sympy")
	b.ratio("qtp verify examples/papers", ours, sympy, 0.1)
	return nil
}
