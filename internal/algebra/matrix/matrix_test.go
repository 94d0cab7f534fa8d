package matrix

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/qtp-project/qtp/poly"
	"github.com/qtp-project/qtp/rational"
)

func random(r *rand.Rand, rows, columns int) [][]rational.Rat {
	a := make([][]rational.Rat, rows)
	for i := range a {
		for range columns {
			a[i] = append(a[i], rational.New(r.Int64N(3)-1, 1+r.Int64N(2)))
		}
	}
	return a
}

func times(a, b [][]rational.Rat) [][]rational.Rat {
	c := make([][]rational.Rat, len(a))
	for i := range c {
		c[i] = make([]rational.Rat, len(b[0]))
		for j := range c[i] {
			for k := range b {
				c[i][j] = c[i][j].Add(a[i][k].Mul(b[k][j]))
			}
		}
	}
	return c
}

func equal(a, b [][]rational.Rat) bool {
	return slices.EqualFunc(a, b, func(p, q []rational.Rat) bool { return slices.EqualFunc(p, q, rational.Rat.Equal) })
}

func laplace(a [][]poly.Poly) (sum poly.Poly) {
	if len(a) == 0 {
		return poly.Const(rational.Int(1))
	}
	for j, entry := range slices.Backward(a[0]) {
		var rest [][]poly.Poly
		for _, row := range a[1:] {
			rest = append(rest, slices.Concat(row[:j], row[j+1:]))
		}
		sum = entry.Mul(laplace(rest)).Sub(sum)
	}
	return sum
}

func TestDeterminantsAgainstCofactors(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 1000 {
		n := 1 + r.IntN(4)
		a := random(r, n, n)
		symbolic := make([][]poly.Poly, n)
		for i, row := range a {
			for _, entry := range row {
				symbolic[i] = append(symbolic[i], poly.FromCoefficients([]string{"x", "y"}[r.IntN(2)], entry, rational.Int(r.Int64N(4)/3)))
			}
		}
		want := laplace(symbolic)
		if got, err := PolyDet(t.Context(), symbolic); err != nil || !got.Equal(want) {
			t.Fatalf("det %v = %v, %v; want %v", symbolic, got, err, want)
		}
		det, _ := Det(t.Context(), a)
		rank, _ := Rank(t.Context(), a)
		inverse, err := Inverse(t.Context(), a)
		if !det.Equal(want.At(rational.Rat{})) || det.IsZero() != (rank < n) || det.IsZero() != errors.Is(err, ErrSingular) ||
			err == nil && !equal(times(times(a, inverse), a), a) {
			t.Fatalf("%v: det %v, rank %d, inverse %v, %v", a, det, rank, inverse, err)
		}
	}
}

func TestSolveAnyShape(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 2000 {
		rows, columns := 1+r.IntN(4), 1+r.IntN(4)
		a, b := random(r, rows, columns), random(r, rows, 1)
		rank, _ := Rank(t.Context(), Transpose(a))
		joined, _ := Rank(t.Context(), append(Transpose(a), Transpose(b)...))
		var want error
		if joined > rank {
			want = ErrNoSolution
		} else if rank < columns {
			want = ErrManySolutions
		}
		if x, err := Solve(t.Context(), a, b); !errors.Is(err, want) || err == nil && !equal(times(a, x), b) {
			t.Fatalf("%v x = %v: got %v, %v; want error %v", a, b, x, err, want)
		}
	}
}

func TestFitLeavesOrthogonalErrors(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	fitted := 0
	for range 500 {
		points, degree := random(r, 2, 1+r.IntN(8)), r.IntN(4)
		distinct := map[string]bool{}
		for _, x := range points[0] {
			distinct[x.String()] = true
		}
		coefficients, err := Fit(t.Context(), points[0], points[1], degree)
		if (err == nil) != (len(distinct) > degree) {
			t.Fatalf("degree %d on %v: %v", degree, points, err)
		}
		for k := range coefficients {
			var sum rational.Rat
			for i, x := range points[0] {
				sum = sum.Add(poly.FromCoefficients("x", coefficients...).At(x).Sub(points[1][i]).Mul(x.Pow(k)))
			}
			if fitted++; !sum.IsZero() {
				t.Fatalf("degree %d on %v gave %v", degree, points, coefficients)
			}
		}
	}
	if fitted == 0 {
		t.Error("nothing was fitted")
	}
}
