package generate

import (
	"fmt"

	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

// Family names a kind of problem. Unless its description says otherwise, it is
// Ohuchi and Kaji's case 4 with a fill of 0.3.
type Family string

// The families.
const (
	// Linear has unit costs up to 1000, no bounds, and whole amounts.
	Linear Family = "linear"
	// LinearBounded is case 1 without its x^2 terms.
	LinearBounded Family = "linear-bounded"
	// NearlyLinear has no bounds and x^2 coefficients of 1e-6, so a sparse plan.
	NearlyLinear Family = "nearly-linear"
	// HalfLinear has no x^2 term in about half of the cells.
	HalfLinear Family = "half-linear"
	// FewRoutes lacks about 95% of the routes.
	FewRoutes Family = "few-routes"
	// WideRange has coefficients of one significant digit from 1e-6 to 1e6.
	WideRange Family = "wide-range"
	// EqualCosts has the cost x^2 + x in every cell.
	EqualCosts Family = "equal-costs"
	// LargeIntegers has whole loads, with bounds up to 10^9.
	LargeIntegers Family = "large-integers"
)

// Hard returns the families of quadratic problems that strain a solver.
func Hard() []Family {
	return []Family{NearlyLinear, HalfLinear, FewRoutes, WideRange, EqualCosts, LargeIntegers}
}

// Instance returns a problem of the family. It is balanced and feasible.
func (f Family) Instance(rows, columns int, seed uint64) (*model.Transport, error) {
	if err := checkSize(rows, columns); err != nil {
		return nil, err
	}
	d := newDraft(rows, columns, seed)
	switch f {
	case Linear:
		d.Cost = []rational.Vector{{}, d.uniformCents(1, 1000*cents)}
		d.drawAmounts()
	case NearlyLinear:
		d.Cost = []rational.Vector{{}, d.uniformCents(0, 10*cents), d.perCell(1e6, func(int) int64 { return 1 })}
		d.drawAmounts()
	case LargeIntegers:
		d.Integer = true
		d.drawCosts(4)
		d.drawBounds(1e9)
		d.balance(func(cell int) int64 { return d.lower[cell] + (d.upper[cell]-d.lower[cell])*3/10 })
	default:
		if err := d.drawVariant(f); err != nil {
			return nil, err
		}
		d.drawBounds(mostBound)
		d.fill(rational.New(3, 10))
	}
	return d.Transport, nil
}

// drawVariant draws the costs and routes of a family that has the paper's bounds.
func (d *draft) drawVariant(f Family) error {
	switch f {
	case LinearBounded:
		d.drawCosts(1)
		d.Cost = d.Cost[:2]
	case HalfLinear:
		d.drawCosts(4)
		d.Cost[2] = d.perCell(cents, func(int) int64 { return d.between(0, 1) * d.between(1, 10*cents) })
	case FewRoutes:
		d.drawCosts(4)
		d.NoRoute = make([]bool, d.cells())
		for cell := range d.NoRoute {
			d.NoRoute[cell] = d.between(1, 100) <= 95
		}
	case WideRange:
		d.Cost = []rational.Vector{{}, d.perCell(1e6, d.oneDigit), d.perCell(1e6, d.oneDigit)}
	case EqualCosts:
		ones := d.perCell(1, func(int) int64 { return 1 })
		d.Cost = []rational.Vector{{}, ones, ones}
	default:
		return fmt.Errorf("there is no family of problems called %q", f)
	}
	return nil
}

// oneDigit draws a digit times a power of ten, below 10^12.
func (d *draft) oneDigit(int) int64 {
	n := d.between(1, 9)
	for range d.between(0, 11) {
		n *= 10
	}
	return n
}

// drawAmounts draws whole supplies and demands up to about 1000, and spreads
// the difference of their totals over the smaller side.
func (d *draft) drawAmounts() {
	rows, columns := d.Size()
	amounts := make([]int64, rows+columns)
	var surplus int64
	for node := range amounts {
		amounts[node] = d.between(1, 1000)
		if node < rows {
			surplus += amounts[node]
		} else {
			surplus -= amounts[node]
		}
	}
	smaller := amounts[rows:]
	if surplus < 0 {
		smaller, surplus = amounts[:rows], -surplus
	}
	for k := range smaller {
		smaller[k] += (surplus + int64(k)) / int64(len(smaller))
	}
	d.setAmounts(func(node int) rational.Rat { return rational.Int(amounts[node]) })
}
