package network

// An arc is a cell, or beyond the cells a source's slack: an arc of no cost to
// the root, which takes the surplus.
type arc struct{ id, tail, head int32 }

const (
	none       = -1 // no node
	artificial = -1 // the id of the costly arc that first feeds a destination from the root
)

// The states of an arc. A reduced cost times the state is negative where the
// arc is worth a pivot.
const (
	empty int8 = 1
	fixed int8 = 0 // in the tree, or unable to carry anything
	full  int8 = -1
)

// tree is a basis: a spanning tree of the nodes and a root, which comes last.
type tree struct {
	*instance
	nodes []treeNode
	state []int8 // of each arc
	list  []int32
}

type treeNode struct {
	parent, arc           int32 // arc is the id of the one to the parent
	size                  int32 // of the subtree
	child, next, previous int32 // the first child, and siblings
}

// newTree hangs every node from the root. A destination that wants nothing stays
// there, with its cells fixed.
func newTree(in *instance) *tree {
	cells := in.rows * in.columns
	t := &tree{instance: in, nodes: make([]treeNode, len(in.amounts)+1), state: make([]int8, cells+in.rows)}
	t.nodes[t.root()] = treeNode{parent: none, size: int32(len(t.nodes)), child: none}
	for node := range t.root() {
		t.nodes[node] = treeNode{arc: artificial, size: 1, child: none}
		if int(node) < in.rows {
			t.nodes[node].arc = t.slack(int(node)).id
		}
		t.attach(node, t.root())
	}
	for j, amount := range in.amounts[in.rows:] {
		if amount.Sign() > 0 {
			t.state[j] = empty
		}
	}
	for i := 1; i < in.rows; i++ {
		copy(t.state[i*in.columns:], t.state[:in.columns])
	}
	for cell := range in.room.Len() {
		if in.room.Sign(cell) == 0 {
			t.state[cell] = fixed
		}
	}
	return t
}

func (t *tree) root() int32 { return int32(len(t.nodes) - 1) }

func (t *tree) cell(i, j int) arc { return arc{int32(i*t.columns + j), int32(i), int32(t.rows + j)} }

func (t *tree) slack(i int) arc { return arc{int32(t.rows*t.columns + i), int32(i), t.root()} }

func (t *tree) isCell(id int32) bool { return id != artificial && int(id) < t.rows*t.columns }

func (t *tree) attach(node, parent int32) {
	n, p := &t.nodes[node], &t.nodes[parent]
	n.parent, n.next, n.previous = parent, p.child, none
	if p.child != none {
		t.nodes[p.child].previous = node
	}
	p.child = node
}

func (t *tree) detach(node int32) {
	n := &t.nodes[node]
	if n.previous == none {
		t.nodes[n.parent].child = n.next
	} else {
		t.nodes[n.previous].next = n.next
	}
	if n.next != none {
		t.nodes[n.next].previous = n.previous
	}
}

// join returns the lowest common ancestor of two nodes.
func (t *tree) join(a, b int32) int32 {
	for a != b {
		if t.nodes[a].size < t.nodes[b].size {
			a = t.nodes[a].parent
		} else {
			b = t.nodes[b].parent
		}
	}
	return a
}

// below lists the subtree of top without that of except, parents first. The list
// lasts until the next call.
func (t *tree) below(top, except int32) []int32 {
	list := append(t.list[:0], top)
	for k := 0; k < len(list); k++ {
		for child := t.nodes[list[k]].child; child != none; child = t.nodes[child].next {
			if child != except {
				list = append(list, child)
			}
		}
	}
	t.list = list
	return list
}

// resize adds to the sizes from a node up to, but without, an ancestor.
func (t *tree) resize(node, ancestor, change int32) {
	for ; node != ancestor; node = t.nodes[node].parent {
		t.nodes[node].size += change
	}
}

// potentials returns those that give each arc of the tree a reduced cost,
// cost + tail's potential - head's potential, of 0.
func potentials[N number[N]](t *tree, cost func(cell int32) N, penalty N) []N {
	values := make([]N, len(t.nodes))
	for _, node := range t.below(t.root(), none)[1:] {
		n := t.nodes[node]
		switch above := values[n.parent]; {
		case n.arc == artificial:
			values[node] = penalty
		case !t.isCell(n.arc):
		case int(node) < t.rows:
			values[node] = above.Sub(cost(n.arc))
		default:
			values[node] = above.Add(cost(n.arc))
		}
	}
	return values
}
