// Package generate makes random transport problems from a seed: those of
// Ohuchi and Kaji (1981, section 6), and families that are hard for a solver.
// The same arguments give the same problem with every version of Go.
package generate

import (
	"fmt"
	"math/bits"
	"math/rand/v2"

	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

// Options choose one of Ohuchi and Kaji's instances.
type Options struct {
	Rows, Columns int
	// Case, from 1 to 4, gives the ranges of a and b in the cost (a + bx)x:
	// up to 10 and 1, 5 and 2, 2 and 5, or 1 and 10.
	Case int
	// Fill, from 0 to 1, is how far each supply and demand lies between the sum
	// of its lower bounds and the sum of its upper bounds.
	Fill rational.Rat
	Seed uint64
}

const (
	cents     = 100 // costs have two decimals
	mostBound = 100 // the paper draws bounds from 0 to 100
)

// OhuchiKaji returns an instance with two-decimal costs and whole bounds. It is
// balanced and feasible.
func OhuchiKaji(o Options) (*model.Transport, error) {
	if err := checkSize(o.Rows, o.Columns); err != nil {
		return nil, err
	}
	if o.Case < 1 || o.Case > 4 {
		return nil, fmt.Errorf("the case must be 1, 2, 3 or 4, not %d", o.Case)
	}
	if o.Fill.Sign() < 0 || o.Fill.Cmp(rational.Int(1)) > 0 {
		return nil, fmt.Errorf("the fill must lie between 0 and 1, not %s", o.Fill.Digits(6))
	}
	d := newDraft(o.Rows, o.Columns, o.Seed)
	d.drawCosts(o.Case)
	d.drawBounds(mostBound)
	d.fill(o.Fill)
	return d.Transport, nil
}

func checkSize(rows, columns int) error {
	if rows < 1 || columns < 1 {
		return fmt.Errorf("a table needs at least one row and one column, not %d x %d", rows, columns)
	}
	if rows > MaxCells/columns {
		return fmt.Errorf("a %d x %d table is above the limit of %d cells", rows, columns, MaxCells)
	}
	return nil
}

// draft is a problem being drawn.
type draft struct {
	*model.Transport
	source       *rand.PCG
	lower, upper []int64
}

func newDraft(rows, columns int, seed uint64) *draft {
	const stream = 1981
	t := &model.Transport{Name: "P", Supply: make([]rational.Rat, rows), Demand: make([]rational.Rat, columns)}
	return &draft{Transport: t, source: rand.NewPCG(seed, stream)}
}

func (d *draft) cells() int { return len(d.Supply) * len(d.Demand) }

// between draws from low to high, both included. It uses only PCG's raw output,
// which is a fixed algorithm, where the methods of rand.Rand may change.
func (d *draft) between(low, high int64) int64 {
	offset, _ := bits.Mul64(d.source.Uint64(), uint64(high-low+1))
	return low + int64(offset)
}

// perCell returns a number for each cell, over a denominator.
func (d *draft) perCell(den int64, numerator func(cell int) int64) rational.Vector {
	nums := make([]int64, d.cells())
	for cell := range nums {
		nums[cell] = numerator(cell)
	}
	return rational.OverWord(nums, den)
}

func (d *draft) uniformCents(low, high int64) rational.Vector {
	return d.perCell(cents, func(int) int64 { return d.between(low, high) })
}

func (d *draft) drawCosts(paperCase int) {
	most := [...][2]int64{{10, 1}, {5, 2}, {2, 5}, {1, 10}}[paperCase-1]
	d.Cost = []rational.Vector{{}, d.uniformCents(0, most[0]*cents), d.uniformCents(1, most[1]*cents)}
}

// drawBounds gives each route two different bounds from 0 to most.
func (d *draft) drawBounds(most int64) {
	d.lower, d.upper = make([]int64, d.cells()), make([]int64, d.cells())
	for cell := range d.lower {
		first, second := d.between(0, most), d.between(0, most-1)
		if second >= first {
			second++
		}
		if d.HasRoute(cell) {
			d.lower[cell], d.upper[cell] = min(first, second), max(first, second)
		}
	}
	d.Lower, d.Upper = rational.OverWord(d.lower, 1), rational.OverWord(d.upper, 1)
}

// sums returns the row sums and then the column sums of a number for each cell.
func (d *draft) sums(value func(cell int) int64) []int64 {
	rows, columns := d.Size()
	sums := make([]int64, rows+columns)
	for i := range rows {
		for j := range columns {
			v := value(i*columns + j)
			sums[i] += v
			sums[rows+j] += v
		}
	}
	return sums
}

// setAmounts sets the supplies and then the demands.
func (d *draft) setAmounts(amount func(node int) rational.Rat) {
	for i := range d.Supply {
		d.Supply[i] = amount(i)
	}
	for j := range d.Demand {
		d.Demand[j] = amount(len(d.Supply) + j)
	}
}

// fill sets the amounts to those of the plan that lies a share of the way from
// each lower bound to its upper bound.
func (d *draft) fill(share rational.Rat) {
	least := d.sums(func(cell int) int64 { return d.lower[cell] })
	most := d.sums(func(cell int) int64 { return d.upper[cell] })
	d.setAmounts(func(node int) rational.Rat {
		return rational.Int(most[node] - least[node]).Mul(share).Add(rational.Int(least[node]))
	})
}

// balance sets the amounts to those of a plan with whole loads.
func (d *draft) balance(load func(cell int) int64) {
	sums := d.sums(load)
	d.setAmounts(func(node int) rational.Rat { return rational.Int(sums[node]) })
}
