package sheet

import (
	"slices"
	"strings"

	"github.com/qtp-project/qtp/internal/diag"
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

// How surely a heading names its field. "Distance" is the cost only if no column says "Cost".
const (
	unknownHeading = iota
	looseHeading
	plainHeading
)

func fieldOf(heading string) (_ field, rank int) {
	const loads = "load flow amount quantity qty units shipped shipment"
	parts := words(heading)
	if len(parts) == 0 {
		return 0, unknownHeading
	}
	if at := slices.Index(parts, "per"); at > 0 && among(parts[at-1], "cost costs price rate freight") {
		parts = parts[:at]
	} else if len(parts) == 2 && among(parts[0], "min minimum max maximum") && among(parts[1], loads) {
		parts = parts[:1]
	}
	name := strings.Join(parts, "")
	for f, names := range [...]struct{ plain, loose string }{
		fromField:     {"from source origin src fromnode", "supplier plant factory"},
		toField:       {"to destination dest dst sink target tonode", "customer market store shop"},
		costField:     {"cost costs unitcost costunit shippingcost transportcost transportationcost freightcost", "price rate freight profit distance"},
		loadField:     {loads, "value"},
		capacityField: {"capacity cap", ""},
		lowerField:    {"lower min minimum lowerbound lb", ""},
		upperField:    {"upper max maximum upperbound ub limit routecapacity", ""},
	} {
		if among(name, names.plain) && (field(f) != costField || !isPerDistance(heading)) {
			return field(f), plainHeading
		} else if among(name, names.plain) || among(name, names.loose) {
			return field(f), looseHeading
		}
	}
	switch roleOf(heading) {
	case supplyRole:
		return supplyField, plainHeading
	case demandRole:
		return demandField, plainHeading
	}
	if among(parts[0], "cost costs") { // as in "Cost EUR"
		return costField, looseHeading
	}
	return 0, unknownHeading
}

// isPerDistance reports whether a heading such as "Cost per km" names only a factor of the cost.
func isPerDistance(heading string) bool {
	return slices.ContainsFunc(words(strings.NewReplacer("(", " ", "[", " ").Replace(heading)), func(word string) bool {
		return among(word, "km tkm kilometre kilometer mi mile")
	})
}

// headsRoutes reports whether the options, or the rows read so far, announce a list of routes.
func (g *grid) headsRoutes() bool {
	if g.Layout != "" || g.height() == 0 {
		return g.Layout == "routes"
	}
	from, rank := fieldOf(g.at(0, 0))
	to, _ := fieldOf(g.at(0, 1))
	return rank != unknownHeading && from == fromField && to == toField
}

// findRoutes returns nil if the table is a grid.
func (g *grid) findRoutes() (*routeList, *diag.Error) {
	if g.Layout == "grid" || g.Layout == "" && g.width() < 3 {
		return nil, nil
	}
	if g.width() < 3 {
		return nil, g.fail("", "a list of routes has three columns or more: from, to and cost")
	}
	l := &routeList{grid: g, panel: g.panels()}
	ranks := l.readHeader()
	from, to := l.column[fromField], l.column[toField]
	if from < 0 || to < 0 || l.first == g.height() || l.column[costField] < 0 && l.column[loadField] < 0 && !l.endsAreText(from, to) {
		if g.Layout == "" && (l.first == g.height() || !l.endsAreText(0, 1)) {
			return nil, nil
		}
		for f, j := range l.column {
			if j == 0 || j == 1 {
				l.column[f] = -1
			}
		}
		l.column[fromField], l.column[toField], l.rival[fromField], l.rival[toField] = 0, 1, 0, 0
		if to == 0 || from == 1 && ranks[fromField] == plainHeading {
			l.column[fromField], l.column[toField] = 1, 0
		}
	}
	for j := range g.width() {
		if !slices.Contains(l.column[:], j) {
			l.unknown = append(l.unknown, j)
		}
	}
	return l, nil
}

// readHeader gives each field the column with the best heading for it.
func (l *routeList) readHeader() (ranks [fieldCount]int) {
	for f := range l.column {
		l.column[f] = -1
	}
	if l.rows[0].census().values() > 0 || isNoRoute(l.at(0, 2)) {
		return ranks
	}
	l.first = 1
	fields, found := make([]field, l.width()), make([]int, l.width())
	inPanel := map[[2]int]bool{} // by panel and field
	for j := range fields {
		if fields[j], found[j] = fieldOf(l.at(0, j)); found[j] == unknownHeading {
			fields[j] = fieldCount
		}
		inPanel[[2]int{l.panel[j], int(fields[j])}] = true
	}
	var best [fieldCount][3]int
	for j, f := range fields {
		if f == fieldCount {
			continue
		}
		merit := [3]int{1, found[j]} // in the list's panel; the rank; next to the other end
		if other := toField - f; f <= toField {
			if roleOf(l.at(0, j+1)) != noRole && !inPanel[[2]int{l.panel[j], int(other)}] {
				merit[0] = 0 // it opens a table of amounts
			}
			if slices.Contains(fields[max(0, j-1):min(j+2, len(fields))], other) {
				merit[2] = 1
			}
		}
		switch slices.Compare(merit[:], best[f][:]) {
		case 1:
			l.column[f], l.rival[f], ranks[f], best[f] = j, 0, found[j], merit
		case 0:
			l.rival[f] = j
		}
	}
	return ranks
}

// valueColumn picks the column of values: the one with the wanted heading, or else the only other.
func (l *routeList) valueColumn(want, other field, what string) (int, *diag.Error) {
	for _, f := range []field{want, fromField, toField, supplyField, demandField, capacityField, lowerField, upperField} {
		if j := l.rival[f]; j > 1 && l.column[f] >= 0 && (f == want || f <= toField || want == costField) {
			return 0, l.failAt(place{0, j}, "rename or remove the one that is not meant", "says %.40q and cell %s says %.40q, so it is ambiguous which column to read",
				l.at(0, j), l.cellName(place{0, l.column[f]}), l.at(0, l.column[f]))
		}
	}
	if l.column[other] >= 0 {
		l.unknown = append(l.unknown, l.column[other])
	}
	switch {
	case l.column[want] >= 0:
		return l.column[want], nil
	case len(l.unknown) == 0 && l.width() == 3:
		return 3 - l.column[fromField] - l.column[toField], nil
	case len(l.unknown) == 1:
		return l.unknown[0], nil
	}
	return 0, l.fail("head the columns from, to and "+what+"; if this is a grid, keep one column of labels",
		"the table looks like a list of routes, but no one column is headed %q", what)
}
