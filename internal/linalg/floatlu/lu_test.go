package floatlu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomColumn is large in one row, which keeps the matrices well conditioned.
func randomColumn(random *rand.Rand, size int, row int32, others int) []Cell {
	column := []Cell{{row, float64(others) + 1 + random.Float64()}}
	for _, i := range random.Perm(size)[:min(random.IntN(others+1), size)] {
		if int32(i) != row {
			column = append(column, Cell{int32(i), 2*random.Float64() - 1})
		}
	}
	return column
}

func TestSolvesAcrossReplacements(t *testing.T) {
	const tolerance = 1e-9
	var f LU
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		size, others := 1+random.IntN(200), 1+random.IntN(7)
		var columns, byRow [][]Cell
		for _, row := range random.Perm(size) {
			columns = append(columns, randomColumn(random, size, int32(row), others))
		}
		for _, j := range f.Factor(t.Context(), columns, 0.1) {
			byRow = append(byRow, columns[j])
		}
		column, row := NewVector(size), NewVector(size)
		for range 30 {
			p := int32(random.IntN(size))
			entering := randomColumn(random, size, byRow[p][0].Index, others)
			column.Clear()
			column.AddCells(entering, 1)
			f.SolveEntering(column)
			f.InverseRow(p, row)
			residual := make([]float64, size)
			Scatter(residual, entering, -1)
			for _, i := range column.Index {
				Scatter(residual, byRow[i], column.Values[i])
			}
			for i, cells := range byRow {
				product := Dot(row.Values, cells)
				if int32(i) == p {
					product--
				}
				if math.Abs(residual[i]) > tolerance || math.Abs(product) > tolerance {
					t.Fatalf("seed %d: the errors in place %d are %g and %g", seed, i, residual[i], product)
				}
			}
			if drift := f.Replace(p, column.Values[p]); drift > tolerance {
				t.Fatalf("seed %d: the drift is %g", seed, drift)
			}
			byRow[p] = entering
		}
	}
}

func TestSingularMatrix(t *testing.T) {
	var f LU
	columns := [][]Cell{{{0, 1}, {1, 2}}, {{0, 2}, {1, 4}}, {{2, 1}}}
	if got := f.Factor(t.Context(), columns, 0.1); !slices.Contains(got[:2], -1) || got[2] != 2 {
		t.Errorf("got %v", got)
	}
}
