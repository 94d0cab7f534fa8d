package network

import "context"

// pathFinder is the working memory of Dijkstra's method.
type pathFinder[N any] struct {
	distance []N
	from     []int // the node before on the path, or unreached
	done     []bool
	stuck    []bool // in this phase, no node that lacks a step can be reached
	scanned  []int
}

func newPathFinder[N any](nodes int) pathFinder[N] {
	return pathFinder[N]{distance: make([]N, nodes), from: make([]int, nodes), done: make([]bool, nodes), stuck: make([]bool, nodes)}
}

// balance sends steps from each node with excess until none can be sent. Taking
// the nodes in turn keeps some that lack a step near each.
func (s *scaling[N]) balance(ctx context.Context) {
	clear(s.paths.stuck)
	for again := true; again; {
		again = false
		for node := range s.excess {
			if s.excess[node].Cmp(s.step) < 0 || s.paths.stuck[node] {
				continue
			}
			if ctx.Err() != nil {
				return
			}
			again = true
			s.sendFrom(node)
		}
	}
}

func (s *scaling[N]) sendFrom(start int) {
	p := &s.paths
	end := s.nearestLacking(start)
	if end == none {
		for _, node := range p.scanned {
			p.stuck[node] = true
		}
		return
	}
	for _, node := range p.scanned {
		s.potential[node] = s.potential[node].Add(p.distance[node]).Sub(p.distance[end])
	}
	for node := end; node != start; node = p.from[node] {
		s.push(p.from[node], node)
	}
}

// nearestLacking returns the nearest node that lacks a step, or none.
func (s *scaling[N]) nearestLacking(start int) int {
	p := &s.paths
	clear(p.done)
	for node := range p.from {
		p.from[node] = unreached
	}
	var zero N
	p.scanned, p.distance[start], p.from[start] = p.scanned[:0], zero, start
	for node := start; node != none; node = s.nearest() {
		if s.lacks(node) {
			return node
		}
		p.done[node], p.scanned = true, append(p.scanned, node)
		s.relax(node)
	}
	return none
}

func (s *scaling[N]) lacks(node int) bool { return s.excess[node].Add(s.step).Sign() <= 0 }

func (s *scaling[N]) relax(node int) {
	p := &s.paths
	var arcs []slope[N]
	first := 0
	if node < s.rows {
		arcs, first = s.rise[node*s.width:][:s.width], s.rows
	} else {
		arcs = s.fall[(node-s.rows)*s.rows:][:s.rows]
	}
	base := p.distance[node].Add(s.potential[node])
	for k, a := range arcs {
		if other := first + k; a.open && !p.done[other] {
			if distance := base.Add(a.value).Sub(s.potential[other]); p.from[other] == unreached || distance.Cmp(p.distance[other]) < 0 {
				p.distance[other], p.from[other] = distance, node
			}
		}
	}
}

// nearest returns the nearest node not yet scanned, or none. In a tie it prefers
// one that ends the search.
func (s *scaling[N]) nearest() int {
	p, best := &s.paths, none
	for node, from := range p.from {
		if from == unreached || p.done[node] {
			continue
		}
		if best == none {
			best = node
		} else if order := p.distance[node].Cmp(p.distance[best]); order < 0 || order == 0 && s.lacks(node) {
			best = node
		}
	}
	return best
}
