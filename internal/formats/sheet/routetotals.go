package sheet

import (
	"slices"

	"github.com/qtp-project/qtp/internal/diag"
)

// namesTotal reports whether a name that no route has, such as "Total demand" or
// "Mill subtotal", heads a sum.
func namesTotal(name string) bool {
	return roleOf(name) != noRole || name[0] != '\'' &&
		slices.ContainsFunc(words(name), func(word string) bool { return among(word, "total totals subtotal sum") })
}

// checkSubtotals refuses a line such as "Total,Bern,4" unless it adds up the routes
// of its other end, since Total may be a place. Each place is the cell of that word.
func (l *routeList) checkSubtotals(subtotals []place, valueColumn int) *diag.Error {
	if len(subtotals) == 0 {
		return nil
	}
	terms := map[[2]int][]place{} // by side and end
	for pair, i := range l.routes {
		for side, k := range pair {
			if key := [2]int{side, k}; kindOf(l.at(i, valueColumn)) == numberCell {
				terms[key] = append(terms[key], place{i, valueColumn})
			}
		}
	}
	checked := map[[2]int]bool{}
	for _, word := range subtotals {
		side := 0
		if word.j == l.column[fromField] {
			side = 1
		}
		name := l.end(word.i, side)
		if l.side(side).has(l.text(name)) {
			key := [2]int{side, l.side(side).add(l.grid, name)}
			if !checked[key] && l.addsUp(terms[key], place{word.i, valueColumn}) {
				checked[key] = true
				continue
			}
		}
		return l.failAt(word, "if it is the name of a place, put ' before it; if not, remove the line",
			"says %.40q, but its line is not the total of the routes of %.40s", l.text(word), l.text(name))
	}
	return nil
}

func (g *grid) addsUp(terms []place, total place) bool {
	return slices.ContainsFunc([]byte(".,"), func(mark byte) bool {
		sum, summed := g.sum(terms, mark)
		stated, read := g.sum([]place{total}, mark)
		return summed && read && sum.Equal(stated)
	})
}
