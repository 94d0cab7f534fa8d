package sheet

import (
	"slices"

	"github.com/qtp-project/qtp/internal/diag"
)

// A side is 0 for the sources and their supplies, and 1 for the destinations and their demands.

func (l *routeList) side(side int) *ends { return [2]*ends{&l.sources, &l.destinations}[side] }

func (l *routeList) end(i, side int) place { return place{i, l.column[fromField+field(side)]} }

func (l *routeList) amountColumn(side int) int { return l.column[supplyField+field(side)] }

func (g *grid) text(p place) string {
	if p.j < 0 {
		return ""
	}
	return g.at(p.i, p.j)
}

// sideOf returns the side whose amounts a word heads, or -1.
func sideOf(word string) int { return slices.Index([]role{supplyRole, demandRole}, roleOf(word)) }

// blockSide returns the side whose amounts follow a line such as "Plant, Supply", or -1.
func (r *row) blockSide() int {
	if r.filled() > 2 || r.census().values() > 0 {
		return -1
	}
	return sideOf(r.cells[len(r.cells)-1])
}

// lowerBlocks moves tables of supplies and demands from above a list of routes to below it.
func (g *grid) lowerBlocks() {
	header := slices.IndexFunc(g.rows, func(r row) bool { return r.filled() > 2 })
	if header < 0 {
		return
	}
	var headed [fieldCount]bool
	for _, cell := range g.rows[header].cells {
		if f, rank := fieldOf(cell); rank != unknownHeading {
			headed[f] = true
		}
	}
	start := slices.IndexFunc(g.rows[:header], func(r row) bool { return r.blockSide() >= 0 })
	if start < 0 || !headed[fromField] || !headed[toField] {
		return
	}
	end := header
	for end > start && g.rows[end-1].census().values() == 0 { // the list's own title
		end--
	}
	g.rows = slices.Concat(g.rows[:start], g.rows[end:], g.rows[start:end])
}

// fillDown repeats the left end of a route where it is written once for several
// lines, as merged cells and pivot tables leave it. It does not where such lines
// are what gives the amounts of the right ends.
func (l *routeList) fillDown(valueColumn int) {
	left := 0
	if l.column[toField] < l.column[fromField] {
		left = 1
	}
	right := 1 - left
	leftGiven, rightGiven := l.amountColumn(left) >= 0 || left == 0 && l.column[capacityField] >= 0, l.amountColumn(right) >= 0
	if !slices.ContainsFunc(l.rows[l.first:], func(r row) bool { return l.end(0, left).j < len(r.cells) && r.cells[l.end(0, left).j] == "" }) {
		return
	}
	for i := l.first; i < l.height(); i++ {
		a, b := l.text(l.end(i, left)), l.text(l.end(i, right))
		leftGiven = leftGiven || a != "" && b == "" || sideOf(a) == left || sideOf(b) == left
		rightGiven = rightGiven || sideOf(a) == right || sideOf(b) == right
	}
	if leftGiven && !rightGiven {
		return
	}
	isName := func(p place) bool { return l.text(p) != "" && roleOf(l.text(p)) == noRole }
	for i := l.first + 1; i < l.height(); i++ {
		p, above := l.end(i, left), l.end(i-1, left)
		onlyAmount := l.at(i, valueColumn) == "" && l.text(place{i, l.amountColumn(right)}) != ""
		if l.text(p) == "" && !onlyAmount && isName(l.end(i, right)) && isName(above) && isName(l.end(i-1, right)) {
			l.rows[i].cells[p.j] = l.text(above)
			l.filledDown++
		}
	}
}

// entry is an amount and the name of its place.
type entry struct {
	name, amount place
	side         int
	stated       bool // by a word, and not only by the name's column
	detached     bool // an empty row parts it from its table
}

// index finds the routes, and the cells that give amounts.
func (l *routeList) index(valueColumn int) *diag.Error {
	l.keys, l.totals, l.headings = nil, 0, [2]place{{0, l.amountColumn(0)}, {0, l.amountColumn(1)}}
	l.fillDown(valueColumn)
	entries, fault := l.readLines(valueColumn)
	if fault != nil {
		return fault
	}
	if len(l.routes) == 0 {
		return l.fail("", "the list holds no route")
	}
	routed := [2]int{len(l.sources.labels), len(l.destinations.labels)}
	for side := range 2 {
		if l.amountColumn(side) < 0 {
			continue
		}
		key, fault := l.keyColumn(side, valueColumn)
		if fault == nil {
			fault = l.readAmountColumn(side, key)
		}
		if fault != nil {
			return fault
		}
	}
	for _, e := range entries {
		if fault := l.enter(e); fault != nil {
			return fault
		}
	}
	if len(l.sources.labels)*len(l.destinations.labels) > MaxCells {
		return l.tooLarge()
	}
	for _, j := range l.unknown {
		if j != valueColumn && !slices.Contains(l.keys, j) {
			l.note("column %s ignored", l.columnName(j))
		}
	}
	if l.totals > 0 {
		l.note("%s of totals skipped", plural(l.totals, "line"))
	}
	for side, count := range routed {
		if rest := l.side(side).labels[count:]; len(rest) == 1 {
			l.note("%.40q is on no route", rest[0])
		} else if len(rest) > 1 {
			l.note("%.40q and %d more are on no route", rest[0], len(rest)-1)
		}
	}
	if l.filledDown > 0 {
		l.note("%s filled from above", plural(l.filledDown, "empty name"))
	}
	columns := append([]int{valueColumn}, l.column[supplyField:]...)
	return l.settleMark(func(yield func(place) bool) {
		for i := l.first; i < l.height(); i++ {
			for _, j := range columns {
				if j >= 0 && !yield(place{i, j}) {
					return
				}
			}
		}
		for _, e := range entries {
			if !yield(e.amount) {
				return
			}
		}
	})
}

// readLines records the routes, and returns the lines that give an amount instead.
func (l *routeList) readLines(valueColumn int) (entries []entry, _ *diag.Error) {
	l.routes, l.isRoute = make(map[[2]int]int, l.height()), make([]bool, l.height())
	var subtotals []place
	block, opened := -1, 0
	for i := l.first; i < l.height(); i++ {
		r := &l.rows[i]
		if side := r.blockSide(); side >= 0 && !l.sources.has(r.first()) {
			block, opened, l.headings[side] = side, i, place{i, len(r.cells) - 1}
			continue
		}
		if last := len(r.cells) - 1; block >= 0 && r.filled() == 2 {
			if i == opened+1 && r.census().values() == 0 && !isDigit(r.cells[last][0]) && !l.side(block).has(r.first()) {
				opened = i // a header under a title
				continue
			}
			detached := i > opened+1 && r.number > l.rows[i-1].number+1
			entries = append(entries, entry{place{i, slices.Index(r.cells, r.first())}, place{i, last}, block, true, detached})
			continue
		}
		block = -1
		var roles [2]role
		var named [2]bool
		for side := range 2 {
			cell := l.text(l.end(i, side))
			if _, named[side] = l.side(side).index[cell]; !named[side] {
				roles[side] = roleOf(cell)
				named[side] = cell != "" && roles[side] == noRole
			}
		}
		var fault *diag.Error
		switch {
		case slices.Contains(roles[:], totalRole):
			l.totals++
			if side := slices.Index(roles[:], totalRole); named[1-side] && l.at(i, valueColumn) != "" {
				subtotals = append(subtotals, l.end(i, side))
			}
		case named[0] && named[1]:
			fault = l.addRoute(i)
		case named[0] || named[1]:
			var e entry
			e, fault = l.entryOf(i, slices.Index(named[:], true), valueColumn)
			entries = append(entries, e)
		case l.at(i, valueColumn) != "" || roles != [2]role{} || len(l.unknown) == 0: // or else a table beside the list runs on
			fault = l.failAt(l.end(i, 0), "", "names no source, and its line no destination")
		}
		if fault != nil {
			return nil, fault
		}
	}
	return entries, l.checkSubtotals(subtotals, valueColumn)
}

func (l *routeList) addRoute(i int) *diag.Error {
	pair := [2]int{l.sources.add(l.grid, l.end(i, 0)), l.destinations.add(l.grid, l.end(i, 1))}
	if other, repeated := l.routes[pair]; repeated {
		return l.failAt(l.end(i, 0), "remove one, or rename an end", "repeats the route from %.40s to %.40s of row %d",
			l.sources.labels[pair[0]], l.destinations.labels[pair[1]], l.rows[other].number)
	}
	l.routes[pair], l.isRoute[i] = i, true
	return nil
}

// entryOf reads a line that names one end only.
func (l *routeList) entryOf(i, named, valueColumn int) (entry, *diag.Error) {
	e, other := entry{name: l.end(i, named), amount: place{i, valueColumn}, side: named}, l.end(i, 1-named)
	if side := sideOf(l.text(other)); side >= 0 {
		e.side, e.stated = side, true
	}
	for _, side := range []int{e.side, 1 - e.side} {
		own := place{i, l.amountColumn(side)}
		if l.text(own) == "" {
			continue
		}
		if value := l.text(e.amount); value != "" && value != l.text(own) {
			return e, l.failAt(other, "name the place; if its name is a word such as Stock, put ' before it", "names no place, but its line looks like a route")
		}
		e.amount, e.side, e.stated = own, side, true
		break
	}
	return e, nil
}

// enter gives an entry's amount to its place, once the routes show which side that is on.
func (l *routeList) enter(e entry) *diag.Error {
	switch name := l.text(e.name); {
	case l.side(e.side).has(name):
	case l.side(1 - e.side).has(name):
		if e.stated {
			return l.failAt(e.name, "if a word such as Stock is the name of a place, put ' before it", "names the %s %.40s, but its line gives a %s",
				[2]string{"destination", "source"}[e.side], name, supplyRole+role(e.side))
		}
		e.side = 1 - e.side
	case namesTotal(name):
		l.totals++
		return nil
	case e.detached:
		return l.failAt(e.name, "remove the line or, if it names a place, the empty row above it",
			"says %.40q, which is on no route, so it is ambiguous whether its line gives a %s", name, supplyRole+role(e.side))
	}
	side := l.side(e.side)
	if k := side.add(l.grid, e.name); l.text(e.amount) != "" {
		side.amounts[k] = append(side.amounts[k], e.amount)
	}
	return nil
}
