package branch

import (
	"context"
	"math"

	"github.com/qtp-project/qtp/internal/engine/branch/short"
	"github.com/qtp-project/qtp/internal/proof"
)

// Splitting a continuous column brings a bound ever nearer to the optimum, but
// need not reach it. These shares of the root's gap say when to try the two
// steps that do.
const (
	bendingGap = 1e-3
	facesGap   = 1e-5
	// maxBent is the most variables for which bending is tried.
	maxBent = 300
)

// slideRecord counts how often looking for a division into two faces has paid.
type slideRecord struct{ tried, found int }

// endExactly tries to close a node by bending, or to divide it into faces.
func (s *search) endExactly(ctx context.Context, n *node) (done bool, err error) {
	r := s.relax
	share := 1.0
	if s.best.known {
		share = (s.best.exactTarget - r.bound) / max(s.best.exactTarget-s.firstBound, r.noise()/facesGap)
	}
	if share < bendingGap || s.holdsBest() {
		if bends, ok := r.sharpBends(ctx); ok {
			relaxed, err := s.relaxExactly(ctx, n, bends, false)
			if err != nil || s.settled(n) {
				return true, err
			}
			if relaxed != nil && s.ties != nil {
				if done, err := s.useRelaxed(ctx, n, relaxed); done || err != nil {
					return true, err
				}
			}
		}
	}
	if !(share >= facesGap) {
		return true, s.exploreExactly(ctx, n)
	}
	if s.slides.tried++; s.slides.tried > 8+4*s.slides.found && s.slides.tried%64 != 0 {
		return false, nil
	}
	// A direction within the solution's face cuts the solution off.
	onLimit := func(c int) bool {
		stated, z := s.region.Stated(c), r.solver.Values[c]
		slack := onLimit * (1 + math.Abs(z))
		return z <= limitFloat(stated.Lower, -1)+slack || z >= limitFloat(stated.Upper, 1)-slack
	}
	if done, err = s.divideByFaces(ctx, n, onLimit, 2); done {
		s.slides.found++
	}
	return done, err
}

// holdsBest guesses whether the best point lies in the present region.
func (s *search) holdsBest() bool {
	if !s.best.known {
		return false
	}
	point := make([]float64, len(s.best.entries))
	for j, entry := range s.best.entries {
		point[j] = entry.Float64()
	}
	for c := range s.region.Columns() {
		z, col := s.relax.columnAt(c, point), &s.relax.columns[c]
		if slack := onLimit * (1 + math.Abs(z)); z < col.low-slack || z > col.high+slack {
			return false
		}
	}
	return true
}

// sharpBends looks for a convex relaxation that is exact at the solution. A
// column that a reduced cost d holds on a limit can take a further bend of d over
// its width and stay there. Near a strict local minimum the widths are small, and
// those bends make the objective convex with none on the columns in between.
func (r *relaxation) sharpBends(ctx context.Context) (bends []proof.Square, ok bool) {
	n := r.region.Variables()
	if n > maxBent {
		return nil, false
	}
	place := make([]int, n)
	for j := range place {
		place[j] = j
	}
	form := newFloatForm(r.region.Objective().Products, place, n)
	largest := 0.0
	for _, p := range r.region.Objective().Products {
		largest = max(largest, math.Abs(p.Coefficient.Float64()))
	}
	for c := range r.region.Columns() {
		col, z := &r.columns[c], r.solver.Values[c]
		length := 0.0
		for _, t := range r.region.Terms(c) {
			length = math.Hypot(length, t.Coefficient.Float64())
		}
		// A weight this large holds a column as good as still.
		weight := 1e5 * largest / (length * length)
		if col.width() > 0 {
			if math.IsInf(col.width(), 1) || z != col.low && z != col.high || length == 0 {
				continue
			}
			slope := col.cost.chord(z, z) - r.solver.Prices[c]
			if z == col.high {
				slope = -slope
			}
			// A concave cost's own slope is steeper than its secant by just the
			// bend that straightens it.
			if weight = min(weight, slope/col.width()); !(weight > 0) {
				continue
			}
			bend := short.Below(0.95*weight, weight/20)
			if own := concaveWeight(r.region, c); bend.Cmp(own) < 0 {
				bend = own
			}
			bends, weight = append(bends, proof.Square{Column: c, Weight: bend}), bend.Float64()
		}
		for _, a := range r.region.Terms(c) {
			for _, b := range r.region.Terms(c) {
				form[a.Variable][b.Variable] += weight * a.Coefficient.Float64() * b.Coefficient.Float64()
			}
		}
	}
	_, ok = form.squares(ctx)
	return bends, ok
}
