// Package lift solves a transport's linear system exactly with floats alone, by
// Wan's iterative refinement.
//
// The nodes are a table's rows and then its columns. Each belongs to a group,
// and each group has an unknown level. An edge is a cell with whole numbers k > 0
// and c, and an unknown load x, for which
//
//	k x = the level of its row - the level of its column - c.
//
// For each group that is not pinned at level zero, the loads of its rows less
// those of its columns equal the needs of its rows less those of its columns.
//
// Keeping the loads as unknowns keeps every residual a small whole number, which
// a float holds exactly. A step solves for the residuals approximately, takes as
// many bits of the solution as are sound, some 40, and updates the residuals
// exactly. Twice the denominator's length in bits gives the fractions.
package lift

import (
	"context"
	"math"
	"math/big"
	"math/bits"
)

// Problem is such a system. It is stored with the longer side as its lines.
type Problem struct {
	rows       int
	transposed bool // the lines are the columns
	lines      int
	width      int   // of a line, padded to a whole number of vectors
	lineGroup  []int // for each line
	crossGroup []int // for each node of the shorter side
	pinned     []bool

	// For each cell, with zeros where there is no edge: k, 1/k, and the residual
	// of its equation.
	k, weight, residual []float64
	unmet               []int64 // the residual of each group's equation
}

// NewProblem returns a system with no edges. It takes each node's group and
// need, which must be whole, and for each group whether it is pinned.
func NewProblem(rows, columns int, group []int, pinned []bool, needs []float64) *Problem {
	p := &Problem{rows: rows, transposed: rows < columns, lineGroup: group[:rows], crossGroup: group[rows:], pinned: pinned}
	p.unmet = make([]int64, len(pinned))
	for node, need := range needs {
		if (node < rows) == p.transposed {
			need = -need
		}
		p.unmet[group[node]] += int64(need)
	}
	if p.transposed {
		p.lineGroup, p.crossGroup = p.crossGroup, p.lineGroup
	}
	p.lines, p.width = len(p.lineGroup), padded(len(p.crossGroup))
	p.k, p.weight, p.residual = aligned(p.lines*p.width), aligned(p.lines*p.width), aligned(p.lines*p.width)
	return p
}

// SetEdge adds an edge between nodes of different groups. Both k and c must be
// whole and below 2^52 in size.
func (p *Problem) SetEdge(row, column int, k, c float64) {
	line, cross := row, column-p.rows
	if p.transposed {
		line, cross = cross, line
	}
	at := line*p.width + cross
	p.k[at], p.weight[at], p.residual[at] = k, 1/k, -c
}

const (
	// leastGain is the number of bits a step below which lifting is given up.
	leastGain = 6
	// firstAttempt is the fewest bits from which the fractions are sought.
	firstAttempt = 1024
	// reportEvery is the number of cells passed over between reports.
	reportEvery = 1 << 20
)

// Solve returns the levels as numerators over one positive denominator, whose
// length in bits should be at most about length. It uses up the problem. The
// answer is almost surely right, but not proven. It reports false if the system
// is too ill-conditioned for floats, or the context ends.
func (p *Problem) Solve(ctx context.Context, length int, report func(done, total int)) (nums []*big.Int, den *big.Int, ok bool) {
	k := bestKernels()
	inverse, ok := newInverse(ctx, p, k)
	if !ok {
		return nil, nil, false
	}
	r := newRefiner(p, inverse, k)
	if !r.start() {
		return nil, nil, false
	}
	// A solution that is simpler than expected is found by an early attempt, and
	// those together cost a fraction of the last.
	expected := max(2*length+spareBits, firstAttempt)
	attempt := expected
	for attempt/4 >= firstAttempt {
		attempt /= 4
	}
	for work := 0; attempt <= 4*expected; {
		for r.expansion.point < attempt {
			if !r.refine() {
				return nil, nil, false
			}
			if work += len(p.k); work > reportEvery {
				if work = 0; ctx.Err() != nil {
					return nil, nil, false
				}
				report(min(r.expansion.point, expected), expected)
			}
		}
		if nums, den, ok = r.expansion.fractions(ctx); ok || ctx.Err() != nil {
			break
		}
		if attempt*2 < expected {
			attempt = min(4*attempt+3, expected)
		} else {
			attempt += attempt / 8
		}
	}
	for group := 0; ok && p.transposed && group < len(nums); group++ {
		nums[group].Neg(nums[group])
	}
	return nums, den, ok
}

// refiner takes the steps. In it a load runs from a line to a cross node, so
// for a transposed problem the levels come out negated.
type refiner struct {
	*Problem
	inverse   *inverse
	kernels   kernels
	digitBits int // so few that no line's loads add up to 2^53
	expansion *expansion

	rhs, errors []float64 // for each group
	line, cross sums
}

// sums has, for the nodes of one side, a step's digits and what it adds up.
type sums struct {
	digits    []float64
	loads     []float64 // the digits of the loads
	fractions []float64 // what rounding left of the loads
}

func newRefiner(p *Problem, inverse *inverse, k kernels) *refiner {
	groups := len(p.pinned)
	r := &refiner{Problem: p, inverse: inverse, kernels: k, rhs: make([]float64, groups), errors: make([]float64, groups)}
	r.digitBits = 51 - bits.Len(uint(p.lines))
	r.expansion = newExpansion(groups, r.digitBits)
	r.line = sums{aligned(p.lines), aligned(p.lines), aligned(p.lines)}
	r.cross = sums{aligned(p.width), aligned(p.width), aligned(p.width)}
	return r
}

// start finds the whole parts of the levels, and reports whether the loads were
// small enough for that to be exact.
func (r *refiner) start() bool {
	const exactInFloat = 1 << 50
	small := func() bool {
		for line := range r.lines {
			for at, cross := line*r.width, 0; cross < r.width; at, cross = at+1, cross+1 {
				size := math.Abs(r.residual[at]+r.line.digits[line]-r.cross.digits[cross]) * r.weight[at]
				if size*float64(r.lines) > 4*exactInFloat {
					return false
				}
			}
		}
		return true
	}
	if !small() {
		return false
	}
	r.step(0)
	if !(r.solve() < exactInFloat) {
		return false
	}
	r.takeDigits(0)
	if !small() {
		return false
	}
	r.step(0)
	return true
}

// refine takes one step, and reports whether it gained enough.
func (r *refiner) refine() bool {
	worst := r.solve()
	_, exponent := math.Frexp(worst)
	shift := r.digitBits - max(exponent, 0)
	if shift < leastGain || !(worst < math.MaxFloat64) {
		return false
	}
	r.takeDigits(shift)
	r.step(shift)
	return true
}

// solve estimates the errors of the levels, in units of their last place, and
// returns the greatest.
func (r *refiner) solve() (worst float64) {
	for group, unmet := range r.unmet {
		r.rhs[group] = float64(unmet)
	}
	for line, group := range r.lineGroup {
		r.rhs[group] -= r.line.fractions[line]
	}
	for cross, group := range r.crossGroup {
		r.rhs[group] += r.cross.fractions[cross]
	}
	r.inverse.apply(r.errors, r.rhs)
	var largest uint64 // sizes, NaN too, are ordered as their bits are
	for _, e := range r.errors {
		largest = max(largest, math.Float64bits(e)<<1)
	}
	return math.Float64frombits(largest >> 1)
}

func (r *refiner) takeDigits(shift int) {
	digits, scale := r.expansion.extend(shift), math.Ldexp(1, shift)
	for group, e := range r.errors {
		digits[group] = int64(math.RoundToEven(e * scale))
	}
	for line, group := range r.lineGroup {
		r.line.digits[line] = float64(digits[group])
	}
	for cross, group := range r.crossGroup {
		r.cross.digits[cross] = float64(digits[group])
	}
}

// step shifts the residuals and takes the digits off them. A group's residual
// may wrap round on the way, but ends small.
func (r *refiner) step(shift int) {
	clear(r.cross.loads)
	clear(r.cross.fractions)
	r.kernels.step(&stepArgs{r.k, r.weight, r.residual, r.line, r.cross, math.Ldexp(1, shift)})
	for group := range r.unmet {
		r.unmet[group] <<= shift
	}
	for line, group := range r.lineGroup {
		r.unmet[group] -= int64(r.line.loads[line])
	}
	for cross, group := range r.crossGroup {
		r.unmet[group] += int64(r.cross.loads[cross])
	}
}
