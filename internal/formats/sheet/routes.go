package sheet

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/qtp-project/qtp/internal/diag"
	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

// field is what a column of a list of routes holds.
type field int

const (
	fromField field = iota
	toField
	costField
	loadField
	supplyField
	demandField
	capacityField // a source's supply or, if that is given otherwise, a route's limit
	lowerField
	upperField
	fieldCount
)

func fieldOf(heading string) (field, bool) {
	name := strings.Join(words(heading), "")
	for f, names := range [...]string{
		fromField:     "from source origin src supplier plant factory fromnode",
		toField:       "to destination dest dst sink target customer market tonode",
		costField:     "cost costs unitcost costperunit shippingcost transportcost price rate freight profit distance",
		loadField:     "load flow amount quantity qty units shipped shipment value",
		capacityField: "capacity cap",
		lowerField:    "lower min minimum lowerbound lb",
		upperField:    "upper max maximum upperbound ub limit",
	} {
		if name != "" && among(name, names) {
			return field(f), true
		}
	}
	switch roleOf(heading) {
	case supplyRole:
		return supplyField, true
	case demandRole:
		return demandField, true
	}
	return 0, false
}

// routeList is a table with a route on each line. A line that lacks one end, or
// has "supply" or "demand" for it, gives the amount of the other.
type routeList struct {
	*grid
	column  [fieldCount]int // -1 for none
	unknown []int           // the other columns
	first   int             // the row after the header

	sources, destinations ends
	routes                map[[2]int]int // the row of each
}

// ends is the sources or the destinations, in order of appearance.
type ends struct {
	labels  []string
	index   map[string]int
	folded  map[string]place // where each was first named
	amounts map[int][]place
	merged  bool // two spellings of a label were met
}

// headsRoutes reports whether the options, or the rows read so far, announce a list of routes.
func (g *grid) headsRoutes() bool {
	if g.Layout != "" || g.height() == 0 {
		return g.Layout == "routes"
	}
	from, named := fieldOf(g.at(0, 0))
	to, _ := fieldOf(g.at(0, 1))
	return named && from == fromField && to == toField
}

// findRoutes returns nil if the table is a grid.
func (g *grid) findRoutes() (*routeList, *diag.Error) {
	if g.Layout == "grid" || g.Layout == "" && g.width() < 3 {
		return nil, nil
	}
	if g.width() < 3 {
		return nil, g.fail("", "a list of routes has three columns or more: from, to and cost")
	}
	l := &routeList{grid: g}
	for f := range l.column {
		l.column[f] = -1
	}
	if c := g.rows[0].census(); c.values() == 0 && !isNoRoute(g.at(0, 2)) {
		l.first = 1
		for j := range g.width() {
			if f, ok := fieldOf(g.at(0, j)); ok && l.column[f] < 0 {
				l.column[f] = j
			} else {
				l.unknown = append(l.unknown, j)
			}
		}
	} else {
		for j := range g.width() {
			l.unknown = append(l.unknown, j)
		}
	}
	if l.column[fromField] >= 0 && l.column[toField] >= 0 && l.first < g.height() &&
		(l.column[costField] >= 0 || l.column[loadField] >= 0 || l.endsAreText(l.column[fromField], l.column[toField])) {
		return l, nil
	}
	if g.Layout == "" && (l.first == g.height() || !l.endsAreText(0, 1)) {
		return nil, nil
	}
	for f, j := range l.column {
		if j == 0 || j == 1 {
			l.column[f] = -1
		} else if j > 1 && field(f) <= toField {
			l.unknown = append(l.unknown, j)
		}
	}
	l.column[fromField], l.column[toField] = 0, 1
	l.unknown = slices.DeleteFunc(l.unknown, func(j int) bool { return j < 2 })
	return l, nil
}

// endsAreText reports whether two columns hold words and no values.
func (l *routeList) endsAreText(from, to int) bool {
	pairs := 0
	for i := l.first; i < l.height(); i++ {
		a, b := kindOf(l.at(i, from)), kindOf(l.at(i, to))
		if a >= numberCell || b >= numberCell {
			return false
		}
		if a == textCell && b == textCell {
			pairs++
		}
	}
	return pairs > 0
}

// valueColumn picks the column of values: the one with the wanted heading, or else the only other.
func (l *routeList) valueColumn(want, other field, what string) (int, *diag.Error) {
	candidates := slices.Clone(l.unknown)
	if l.column[other] >= 0 {
		candidates = append(candidates, l.column[other])
	}
	if l.column[want] < 0 && len(candidates) == 0 && l.width() == 3 {
		return 3 - l.column[fromField] - l.column[toField], nil
	}
	if l.column[want] < 0 && len(candidates) == 1 {
		return candidates[0], nil
	}
	if l.column[want] < 0 {
		return 0, l.fail("head the columns from, to and "+what+"; if this is a grid, keep one column of labels",
			"the table looks like a list of routes, but no one column is headed %q", what)
	}
	for _, j := range candidates {
		l.note("column %s ignored", l.columnName(j))
	}
	return l.column[want], nil
}

func (e *ends) add(g *grid, p place) int {
	label := labelOf(g.at(p.i, p.j))
	if k, ok := e.index[label]; ok {
		return k
	}
	if e.index == nil {
		e.index, e.folded, e.amounts = map[string]int{}, map[string]place{}, map[int][]place{}
	}
	k := len(e.labels)
	if first, ok := e.folded[fold(label)]; ok {
		k = e.index[labelOf(g.at(first.i, first.j))]
		if !e.merged {
			g.note("%q and %q taken as one label", e.labels[k], label)
		}
		e.merged = true
	} else {
		e.labels, e.folded[fold(label)] = append(e.labels, label), p
	}
	e.index[label] = k
	return k
}

// fold removes differences of letter case, spacing and Unicode form, and a closing full stop.
func fold(label string) string {
	return strings.TrimSuffix(strings.ToLower(strings.Join(strings.Fields(norm.NFKC.String(label)), " ")), ".")
}

// index finds the routes, and the cells that give amounts.
func (l *routeList) index(valueColumn int) *diag.Error {
	l.routes = make(map[[2]int]int, l.height())
	for i := l.first; i < l.height(); i++ {
		var pair [2]int
		sides := [2]*ends{&l.sources, &l.destinations}
		named := 0
		for side, e := range sides {
			p := place{i, l.column[fromField+field(side)]}
			pair[side] = -1
			cell := l.at(p.i, p.j)
			if _, known := e.index[cell]; known || cell != "" && roleOf(cell) == noRole {
				pair[side] = e.add(l.grid, p)
				named++
			} else if roleOf(cell) == totalRole {
				named = -2
			}
		}
		if named < 0 {
			continue // a line of totals
		}
		if named == 0 {
			return l.failAt(place{i, l.column[fromField]}, "", "names no source, and its line no destination")
		}
		for side, e := range sides {
			j := l.column[supplyField+field(side)]
			if named == 1 && (j < 0 || l.at(i, j) == "") {
				j = valueColumn
			}
			if pair[side] >= 0 && j >= 0 && l.at(i, j) != "" {
				e.amounts[pair[side]] = append(e.amounts[pair[side]], place{i, j})
			}
		}
		if named == 1 {
			continue
		}
		if other, repeated := l.routes[pair]; repeated {
			return l.failAt(place{i, l.column[fromField]}, "remove one, or rename an end", "repeats the route from %.40s to %.40s of row %d",
				l.sources.labels[pair[0]], l.destinations.labels[pair[1]], l.rows[other].number)
		}
		l.routes[pair] = i
	}
	if len(l.routes) == 0 {
		return l.fail("", "the list holds no route")
	}
	if len(l.sources.labels)*len(l.destinations.labels) > MaxCells {
		return l.tooLarge()
	}
	return l.settleMark(func(yield func(place) bool) {
		for i := l.first; i < l.height(); i++ {
			for _, j := range append([]int{valueColumn}, l.column[supplyField:]...) {
				if j >= 0 && !yield(place{i, j}) {
					return
				}
			}
		}
	})
}

// each gives a column's value for every pair of ends, row by row. A pair that is
// not listed has no route.
func (l *routeList) each(column int, empty string, visit func(place, value) *diag.Error) *diag.Error {
	for from := range l.sources.labels {
		for to := range l.destinations.labels {
			v, p := value{absent: true}, place{l.first, column}
			var fault *diag.Error
			if i, listed := l.routes[[2]int{from, to}]; listed {
				p.i = i
				v, fault = l.value(p, empty)
			}
			if fault == nil {
				fault = visit(p, v)
			}
			if fault != nil {
				return fault
			}
		}
	}
	return nil
}

func (l *routeList) transport(t *model.Transport) *diag.Error {
	column, fault := l.valueColumn(costField, loadField, "cost")
	if fault != nil {
		return fault
	}
	if fault := l.index(column); fault != nil {
		return fault
	}
	if capacity := l.column[capacityField]; capacity >= 0 && len(l.sources.amounts) == 0 {
		l.column[supplyField], l.sources, l.destinations = capacity, ends{}, ends{}
		l.notes = slices.DeleteFunc(l.notes, func(note string) bool { return note == "decimal commas" })
		l.note("column %s as each source's supply", l.columnName(capacity))
		if fault := l.index(column); fault != nil {
			return fault
		}
	} else if capacity >= 0 && l.column[upperField] >= 0 {
		return l.failAt(place{0, capacity}, "keep one", "heads a second column of upper limits")
	} else if capacity >= 0 {
		l.column[upperField] = capacity
	}
	t.Sources, t.Destinations = l.sources.labels, l.destinations.labels
	if t.Supply, fault = l.amountsOf(&l.sources, "supply"); fault != nil {
		return fault
	}
	if t.Demand, fault = l.amountsOf(&l.destinations, "demand"); fault != nil {
		return fault
	}
	cells := costs{size: len(t.Supply) * len(t.Demand)}
	if fault := l.each(column, l.Empty, func(p place, v value) *diag.Error { return cells.add(l.grid, p, v) }); fault != nil {
		return fault
	}
	t.Cost, t.NoRoute = cells.coefficients, cells.absent
	cells.noteAbsent(l.grid)
	if t.Lower, _, fault = l.limits(lowerField, "lower"); fault != nil {
		return fault
	}
	t.Upper, t.NoUpper, fault = l.limits(upperField, "upper")
	return fault
}

func (l *routeList) limits(f field, what string) (limits rational.Vector, none []bool, fault *diag.Error) {
	if l.column[f] < 0 {
		return limits, nil, nil
	}
	l.note("column %s as each route's %s limit", l.columnName(l.column[f]), what)
	fault = l.each(l.column[f], "no-route", func(p place, v value) (fault *diag.Error) {
		var limit rational.Rat
		if none = append(none, v.absent); !v.absent {
			limit, fault = l.amount(p, "limit")
		}
		limits.Append(limit)
		return fault
	})
	return limits, none, fault
}

// amountsOf reads each end's amount, which may be repeated but must not vary.
func (l *routeList) amountsOf(e *ends, what string) ([]rational.Rat, *diag.Error) {
	amounts := make([]rational.Rat, len(e.labels))
	for k, label := range e.labels {
		places := e.amounts[k]
		if len(places) == 0 {
			return nil, l.failAt(e.folded[fold(label)], `add columns headed supply and demand, or lines such as "A,supply,20" and "demand,B,15"`,
				"names %.40s, but the list of routes gives no %s for it", label, what)
		}
		values, fault := l.amounts(places, what)
		if fault != nil {
			return nil, fault
		}
		if other := slices.IndexFunc(values, func(v rational.Rat) bool { return !v.Equal(values[0]) }); other >= 0 {
			return nil, l.failAt(places[other], "", "gives %.40s the %s %s, but cell %s gives it %s",
				label, what, values[other].Digits(20), l.cellName(places[0]), values[0].Digits(20))
		}
		amounts[k] = values[0]
	}
	return amounts, nil
}
