package sheet

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/qtp-project/qtp/internal/diag"
	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

// routeList is a table with a route on each line. The amounts are in columns, on
// lines that name one end only, or in tables of their own.
type routeList struct {
	*grid
	column  [fieldCount]int // -1 for none
	unknown []int           // the other columns
	first   int             // the row after the header
	rival   [fieldCount]int // a later column with as good a heading, or 0
	panel   []int           // by column
	keys    []int           // the columns of names in tables beside the list

	sources, destinations ends
	routes                map[[2]int]int // the row of each
	isRoute               []bool         // by row
	headings              [2]place       // of the supplies and of the demands, in column -1 for none
	filledDown, totals    int
}

// ends is the sources or the destinations, in order of appearance.
type ends struct {
	labels  []string
	index   map[string]int
	folded  map[string]place // where each was first named
	amounts map[int][]place
	merged  bool // two spellings of a label were met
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

func (e *ends) has(cell string) bool {
	_, ok := e.index[labelOf(cell)]
	if !ok {
		_, ok = e.folded[fold(labelOf(cell))]
	}
	return ok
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
	notes := len(l.notes)
	if fault := l.index(column); fault != nil {
		return fault
	}
	if capacity := l.column[capacityField]; capacity >= 0 && len(l.sources.amounts) == 0 {
		l.column[supplyField], l.sources, l.destinations = capacity, ends{}, ends{}
		l.notes = l.notes[:notes]
		l.note("column %s as each source's supply", l.columnName(capacity))
		if fault := l.index(column); fault != nil {
			return fault
		}
	} else if capacity >= 0 && l.column[upperField] >= 0 {
		return l.failAt(place{0, capacity}, "keep one", "heads a second column of upper limits")
	} else if capacity >= 0 {
		l.column[upperField] = capacity
	}
	if fault := l.refuseBeside(column, l.column[lowerField], l.column[upperField]); fault != nil {
		return fault
	}
	if fault := l.refuseMixedUnits(l.headings[0], l.headings[1]); fault != nil {
		return fault
	}
	l.noteCost(column)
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

// noteCost says which column is the cost, unless its heading is plain.
func (l *routeList) noteCost(column int) {
	heading := l.at(0, column)
	switch f, rank := fieldOf(heading); {
	case l.first == 0, f == costField && rank == plainHeading:
	case slices.ContainsFunc(words(heading), func(word string) bool { return among(word, "profit profits margin revenue") }):
		l.note("%.40q as the cost, which is minimised unless a .qtp file says maximize", heading)
	default:
		l.note("%.40q as the cost", heading)
	}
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
