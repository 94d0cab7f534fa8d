package network

import (
	"context"
	"math/bits"

	"github.com/qtp-project/qtp/internal/engine"
	"github.com/qtp-project/qtp/internal/proof"
	"github.com/qtp-project/qtp/rational"
)

// Convex cells with whole loads are solved by scaling (Minoux; Ahuja, Magnanti
// and Orlin, section 14.5). In a phase, loads move in steps of s, and a cell
// with load x has the slopes (f(x+s) - f(x))/s and (f(x) - f(x-s))/s. The
// potentials' difference always lies between the two. A phase
//
//  1. moves each load that breaks this at the new s, which unbalances the nodes;
//  2. sends s at a time from a node with excess to the nearest that lacks it,
//     by Dijkstra's method on reduced slopes.
//
// Then s is halved. A phase takes a number of paths in proportion to the cells
// at most, whatever the loads, and after s = 1 the plan is optimal. One more
// column, of no cost, takes the surplus.

func solveConvex(ctx context.Context, in *instance, o engine.Options) (proof.Certificate, error) {
	fallback, err := match(ctx, in)
	if err != nil || fallback.Cut != nil {
		return fallback, err
	}
	var flow *proof.Flow
	if shape := newShape(in); shape.fitsWords() {
		flow = newScaling(ctx, shape, wordCodec(1)).run(ctx, o)
	} else {
		flow = newScaling(ctx, shape, exactCodec()).run(ctx, o)
	}
	if flow == nil {
		return fallback, nil
	}
	return proof.Certificate{Flow: flow}, nil
}

// shape is what decides the numbers that scaling needs.
type shape struct {
	*instance
	degree   int
	scale    rational.Rat // makes the costs whole, if inWords
	inWords  bool
	greatest rational.Rat // no load is above it
}

func newShape(in *instance) shape {
	s := shape{instance: in, degree: in.Degree(), scale: rational.Int(1)}
	if den, ok := commonDenominator(in.Cost[1 : s.degree+1]...); ok {
		s.scale, s.inWords = rational.Int(den), true
	}
	for cell := range in.rows * in.columns {
		s.greatest = rational.Max(s.greatest, s.highest(cell))
	}
	return s
}

// highest returns the end of a cell's range. Where the cell is convex beyond
// it, a limit that only follows from the amounts is set one higher, so that it
// never binds and the potentials are true prices.
func (s shape) highest(cell int) rational.Rat {
	most := proof.GreatestWholeLoad(s.Transport, cell)
	if _, upper := proof.LoadLimits(s.Transport, cell); bendsOneWay(s.Transport, cell) && !(upper.Finite && upper.Value.Equal(most)) {
		return most.Add(rational.Int(1))
	}
	return most
}

// fitsWords bounds the slopes. A potential moves by a few paths' worth of them
// in each of fewer than 64 phases.
func (s shape) fitsWords() bool {
	const driftBits = 6
	nodeBits := bits.Len(uint(len(s.amounts)))
	if !s.inWords || s.plenty.BitLen()+nodeBits > safeBits || (s.degree-1)*s.greatest.BitLen() > safeBits {
		return false
	}
	var slope rational.Rat
	for k := s.degree; k >= 1; k-- {
		nums, den, _ := s.Cost[k].Words()
		var most int64
		for _, num := range nums {
			most = max(most, num, -num)
		}
		slope = slope.Mul(s.greatest.Add(rational.Int(1))).Add(rational.New(most, den).Mul(rational.Int(int64(k))))
	}
	return slope.Mul(s.scale).BitLen()+nodeBits+driftBits <= safeBits
}

// scaling is the state of the method. Its table has the surplus as a last column.
type scaling[N number[N]] struct {
	shape
	codec[N]
	width           int // columns, with the surplus
	load, low, high []N
	coefficients    []N // degree of them for each cell, from that of x up
	step            N
	// rise, row by row, is the slope of a step up. fall, column by column, is the
	// slope of a step down, negated. They are the arcs out of each node.
	rise, fall        []slope[N]
	excess, potential []N
	paths             pathFinder[N]
}

type slope[N any] struct {
	value N
	open  bool // the step stays within the cell's range
}

func newScaling[N number[N]](ctx context.Context, sh shape, c codec[N]) *scaling[N] {
	width := sh.columns + 1
	cells, nodes := sh.rows*width, sh.rows+width
	s := &scaling[N]{
		shape: sh, codec: c, width: width,
		load: make([]N, cells), low: make([]N, cells), high: make([]N, cells), coefficients: make([]N, cells*sh.degree),
		rise: make([]slope[N], cells), fall: make([]slope[N], cells),
		excess: make([]N, nodes), potential: make([]N, nodes), paths: newPathFinder[N](nodes),
	}
	for node, amount := range sh.amounts {
		if node >= sh.rows {
			amount = amount.Neg()
		}
		s.excess[node] = c.from(amount)
		s.excess[nodes-1] = s.excess[nodes-1].Sub(s.excess[node])
	}
	for i := 0; i < sh.rows && ctx.Err() == nil; i++ {
		for j := range sh.columns {
			cell, at := i*sh.columns+j, i*width+j
			lower, _ := proof.LoadLimits(sh.Transport, cell)
			s.low[at], s.high[at] = c.from(lower), c.from(sh.highest(cell))
			for k := range sh.degree {
				s.coefficients[at*sh.degree+k] = c.from(sh.cost(cell, k+1).Mul(sh.scale))
			}
		}
		s.high[i*width+sh.columns] = c.from(sh.plenty)
	}
	copy(s.load, s.low)
	return s
}

// run returns nil if the context ends first.
func (s *scaling[N]) run(ctx context.Context, o engine.Options) *proof.Flow {
	phases := max(s.greatest.BitLen(), 1)
	for phase := range phases {
		o.Report("scaling", phase, phases)
		s.step = s.from(rational.Int(2).Pow(phases - 1 - phase))
		for i := 0; i < s.rows && ctx.Err() == nil; i++ {
			for j := range s.width {
				s.settle(i, j)
			}
		}
		s.balance(ctx)
		if ctx.Err() != nil {
			return nil
		}
	}
	loads := make([]N, 0, s.rows*s.columns)
	for i := range s.rows {
		loads = append(loads, s.load[i*s.width:][:s.columns]...)
	}
	scaled := s.vector(s.potential)
	values := scaled.Rats()
	for node := range values {
		values[node] = values[node].Div(s.scale)
	}
	return &proof.Flow{Loads: s.vector(loads), Potentials: s.duals(values)}
}

// settle moves a load until neither step from it gains at the potentials.
func (s *scaling[N]) settle(i, j int) {
	s.measure(i, j)
	price := s.potential[s.rows+j].Sub(s.potential[i])
	for rise := &s.rise[i*s.width+j]; rise.open && rise.value.Cmp(price) < 0; {
		s.push(i, s.rows+j)
	}
	for fall := &s.fall[j*s.rows+i]; fall.open && fall.value.Add(price).Sign() < 0; {
		s.push(s.rows+j, i)
	}
}

// push sends one step from a node to one on the other side.
func (s *scaling[N]) push(from, to int) {
	s.excess[from], s.excess[to] = s.excess[from].Sub(s.step), s.excess[to].Add(s.step)
	i, j := min(from, to), max(from, to)-s.rows
	if load := &s.load[i*s.width+j]; from == i {
		*load = (*load).Add(s.step)
	} else {
		*load = (*load).Sub(s.step)
	}
	s.measure(i, j)
}

// measure sets the two slopes of a cell.
func (s *scaling[N]) measure(i, j int) {
	var rise, fall slope[N]
	at := i*s.width + j
	if next := s.load[at].Add(s.step); next.Cmp(s.high[at]) <= 0 {
		rise = slope[N]{s.secant(at, next), true}
	}
	if next := s.load[at].Sub(s.step); next.Cmp(s.low[at]) >= 0 {
		fall = slope[N]{fall.value.Sub(s.secant(at, next)), true}
	}
	s.rise[at], s.fall[j*s.rows+i] = rise, fall
}

// secant returns (f(y) - f(x))/(y - x) for the load x, by Horner's rule twice
// over, which needs no division.
func (s *scaling[N]) secant(at int, y N) N {
	coefficients := s.coefficients[at*s.degree:][:s.degree]
	value := coefficients[s.degree-1]
	secant := value
	for k := s.degree - 2; k >= 0; k-- {
		value = value.Mul(s.load[at]).Add(coefficients[k])
		secant = secant.Mul(y).Add(value)
	}
	return secant
}
