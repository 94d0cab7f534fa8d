package sheet

import (
	"slices"
	"strings"
	"unicode"

	"github.com/qtp-project/qtp/internal/diag"
)

// weightUnit returns a number from 1 for the unit of weight in a heading, or 0 for none.
func weightUnit(heading string) int {
	parts := strings.FieldsFunc(strings.ToLower(heading), func(r rune) bool { return !unicode.IsLetter(r) })
	return 1 + slices.IndexFunc([]string{"t ton tons tonne tonnes", "kg kgs kilograms", "lb lbs pounds", "kt"}, func(names string) bool {
		return slices.ContainsFunc(parts, func(word string) bool { return among(word, names) })
	})
}

// refuseMixedUnits refuses headings of the amounts such as "Supply (t)" and "Demand (kg)".
func (g *grid) refuseMixedUnits(a, b place) *diag.Error {
	if a.i < 0 || b.i < 0 {
		return nil
	}
	if first, second := weightUnit(g.text(a)), weightUnit(g.text(b)); first > 0 && second > 0 && first != second {
		return g.failAt(b, "give the supplies and the demands in one unit", "says %.40q, but cell %s says %.40q", g.text(b), g.cellName(a), g.text(a))
	}
	return nil
}
