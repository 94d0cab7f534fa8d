package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"time"

	"github.com/qtp-project/qtp/internal/formats/mps"
	"github.com/qtp-project/qtp/internal/formats/qtpfile"
	"github.com/qtp-project/qtp/internal/generate"
	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

// transportLimit ends any one run on a transport.
const transportLimit = 10 * time.Minute

func exactSuite() suite {
	return suite{"exact", "quadratic transport, beside CGAL's exact QP solver", []string{"g++", "libcgal-dev"}, runExact}
}

func barrierSuite() suite {
	return suite{"barrier", "quadratic transport, beside Clp's floating-point barrier on 100 x 200", []string{"coinor-clp"}, runBarrier}
}

func paperInstance(rows, columns, paperCase int) (*model.Transport, error) {
	return generate.OhuchiKaji(generate.Options{Rows: rows, Columns: columns, Case: paperCase, Fill: rational.New(3, 10), Seed: 1})
}

// solveTransport measures qtp on a problem, which it must prove.
func (b *bench) solveTransport(ctx context.Context, t *model.Transport, flags ...string) (answer, error) {
	file, err := b.write("transport.qtp", func(w io.Writer) error { return qtpfile.Write(w, t) })
	if err != nil {
		return answer{}, err
	}
	a, err := b.solve(ctx, transportLimit, file, flags...)
	return a, errors.Join(err, a.failure("qtp solve"))
}

func (b *bench) solvePaperInstance(ctx context.Context, rows, columns, paperCase int, flags ...string) (answer, error) {
	t, err := paperInstance(rows, columns, paperCase)
	if err != nil {
		return answer{}, err
	}
	return b.solveTransport(ctx, t, flags...)
}

func runExact(ctx context.Context, b *bench) error {
	cgal, err := b.compile(ctx, "cgal", "-lgmp", "-lmpfr")
	if err != nil {
		return err
	}
	printColumns("CGAL")
	for _, paperCase := range []int{1, 4} {
		t, err := paperInstance(20, 40, paperCase)
		if err != nil {
			return err
		}
		ours, ourError := b.solveTransport(ctx, t, "--exact")
		file, fileError := b.write("cgal.txt", func(w io.Writer) error { return writeWhole(w, t) })
		if err := errors.Join(ourError, fileError); err != nil {
			return err
		}
		theirs, err := measure(ctx, transportLimit, cgal, file)
		label := fmt.Sprintf("20 x 40, case %d, exact", paperCase)
		if err := errors.Join(err, theirs.failure("CGAL"), samePrinted(label, ours, theirs, `^(\S+)`, 1e-12)); err != nil {
			return err
		}
		b.ratio(label, ours.measurement, theirs, 1.0/500)
	}
	return nil
}

// samePrinted compares our objective with the one that a pattern finds in a peer's output.
func samePrinted(label string, ours answer, theirs measurement, pattern string, tolerance float64) error {
	found := regexp.MustCompile(pattern).FindStringSubmatch(theirs.stdout)
	if found == nil {
		return fmt.Errorf("%s: the peer printed no optimum", label)
	}
	objective, err := strconv.ParseFloat(found[1], 64)
	return errors.Join(err, agree(label, ours.objective, objective, tolerance))
}

func runBarrier(ctx context.Context, b *bench) error {
	printColumns("Clp, 100 x 200")
	for _, paperCase := range []int{1, 4} {
		clp, err := b.compareWithClp(ctx, paperCase)
		if err != nil {
			return err
		}
		if paperCase == 1 {
			ours, err := b.solvePaperInstance(ctx, 300, 600, paperCase, "--exact")
			if err != nil {
				return err
			}
			b.ratio("300 x 600, case 1, exact", ours.measurement, clp, 1)
		}
		if err := b.compareLarge(ctx, paperCase, clp); err != nil {
			return err
		}
	}
	return nil
}

// compareWithClp prints the figure for 100 x 200, and returns Clp's time.
func (b *bench) compareWithClp(ctx context.Context, paperCase int) (measurement, error) {
	t, err := paperInstance(100, 200, paperCase)
	if err != nil {
		return measurement{}, err
	}
	ours, ourError := b.solveTransport(ctx, t, "--exact")
	file, fileError := b.write("clp.mps", func(w io.Writer) error { return writeForClp(w, t) })
	if err := errors.Join(ourError, fileError); err != nil {
		return measurement{}, err
	}
	clp, err := measure(ctx, transportLimit, "clp", file, "-barrier")
	label := fmt.Sprintf("100 x 200, case %d, exact", paperCase)
	if err := errors.Join(err, clp.failure("Clp"), samePrinted(label, ours, clp, `Optimal objective (\S+)`, 1e-6)); err != nil {
		return clp, err
	}
	b.ratio(label, ours.measurement, clp, 1.0/15)
	return clp, nil
}

// writeForClp writes free MPS, which Clp reads only if the NAME line ends in FREE.
func writeForClp(w io.Writer, t *model.Transport) error {
	program, _ := t.Program()
	var text bytes.Buffer
	if _, err := mps.Write(&text, program, mps.Free); err != nil {
		return err
	}
	_, err := w.Write(regexp.MustCompile(`(?m)^NAME.*$`).ReplaceAll(text.Bytes(), []byte("NAME P FREE")))
	return err
}

func (b *bench) compareLarge(ctx context.Context, paperCase int, clp measurement) error {
	const gigabyte = 1e9
	large, err := b.solvePaperInstance(ctx, 1000, 1000, paperCase, "--gap", "1e-12")
	if err != nil {
		return err
	}
	b.ratio(fmt.Sprintf("1000 x 1000, case %d, gap 1e-12", paperCase), large.measurement, clp, 0.5)
	b.figure("  its memory", memoryText(large.peak), "under 1 GB", large.peak > 0 && large.peak < gigabyte)
	huge, err := b.solvePaperInstance(ctx, 3000, 3000, paperCase, "--gap", "1e-12")
	if err != nil {
		return err
	}
	b.ratio(fmt.Sprintf("3000 x 3000, case %d, beside our 1000 x 1000", paperCase), huge.measurement, large.measurement, 12)
	b.figure("  its memory", memoryText(huge.peak), "under 3 GB", huge.peak > 0 && huge.peak < 3*gigabyte)
	return nil
}
