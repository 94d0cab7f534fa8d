package ldl

import "github.com/qtp-project/qtp/internal/engine/qp/floating"

// panel is the number of columns with the same rows that are used in one pass.
const panel = 4

// startsPanel reports whether column j and the next three fill the triangle
// between them and have the same rows below it. A column's rows, after the
// first, are among those of the column that the first names, so counts decide.
func (p *Pattern) startsPanel(j int) bool {
	column, last := p.columns[j], j+panel-1
	return len(column) >= panel && int(column[panel-2]) == last && len(p.columns[last]) == len(column)-(panel-1)
}

// scatterPanel does what Scatter would for each column of a panel in turn, with
// the same roundings, but reads and writes the work vector once.
func scatterPanel(f *Factor[floating.Plain], j int) {
	x := f.work
	for c := range panel - 1 {
		x[j+c].Scatter(x, f.columns[j+c][:panel-1-c], f.values[j+c])
	}
	a0, a1, a2, a3 := x[j], x[j+1], x[j+2], x[j+3]
	v3 := f.values[j+3]
	v0, v1, v2 := f.values[j][3:][:len(v3)], f.values[j+1][2:][:len(v3)], f.values[j+2][1:][:len(v3)]
	for k, i := range f.columns[j+3][:len(v3)] {
		x[i] = x[i] - a0.Mul(v0[k]) - a1.Mul(v1[k]) - a2.Mul(v2[k]) - a3.Mul(v3[k])
	}
}
