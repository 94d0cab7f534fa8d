package sheet

import (
	"slices"
	"strings"

	"github.com/qtp-project/qtp/internal/diag"
)

// headerSearchRows is how far down a header is looked for.
const headerSearchRows = 30

// census counts a row's cells by kind.
type census [polynomialCell + 1]int

func (r *row) census() (c census) {
	for _, cell := range r.cells {
		c[kindOf(cell)]++
	}
	return c
}

func (c census) values() int { return c[numberCell] + c[polynomialCell] }

func (r *row) first() string {
	return r.cells[slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" })]
}

// crop removes what surrounds the table: titles above, notes below, and empty columns.
func (g *grid) crop() *diag.Error {
	g.lowerBlocks()
	below := 0
	for g.height() > 2 && g.endsInNote() {
		g.rows, below = g.rows[:g.height()-1], below+1
	}
	above := g.titleRows()
	if above > 0 {
		g.inheritHeadings(above)
		g.rows = g.rows[above:]
		g.note("%s above the table skipped", plural(above, "line"))
	}
	if below > 0 {
		g.note("%s below the table skipped", plural(below, "line"))
	}
	if g.height() == 0 {
		return g.fail("", "the file holds no table")
	}
	g.dropEmptyColumns()
	g.dropSideTitle()
	return nil
}

func isSideTitle(cell string) bool {
	return among(fold(cell), "from source sources origin origins plant plants factory factories")
}

// dropSideTitle removes a first column that only says "From" or the like beside
// the labels, as a textbook's merged cell does.
func (g *grid) dropSideTitle() {
	if g.width() < 4 || g.at(0, 0) != "" {
		return
	}
	titles := 0
	for i := range g.rows {
		switch title, label := g.at(i, 0), g.at(i, 1); {
		case kindOf(label) >= numberCell:
			return
		case title == "" || roleOf(title) != noRole && label == "":
		case isSideTitle(title) && label != "":
			titles++
		default:
			return
		}
	}
	if titles != 1 {
		return
	}
	for i := range g.rows {
		if r := &g.rows[i]; len(r.cells) > 1 {
			if r.cells[1] == "" {
				r.cells[1] = r.cells[0]
			}
			r.cells[0] = ""
		}
	}
	g.dropEmptyColumns()
}

// endsInNote reports whether the last row is a remark, and not a label whose cells are empty.
func (g *grid) endsInNote() bool {
	last, before := &g.rows[g.height()-1], &g.rows[g.height()-2]
	c, text := last.census(), last.first()
	if strings.HasPrefix(text, "# ") {
		return true
	}
	if c.values() > 0 || c[markerCell] > 0 || roleOf(text) != noRole {
		return false
	}
	apart := last.number > before.number+1 || before.census().values() == 0
	return apart || roleOf(before.first()) != noRole || strings.Contains(text, ":") || len(strings.Fields(text)) > 3
}

// titleRows counts the rows above the table. They are those above a header of
// words, except for a row of amounts; with no such header, those of one text cell.
func (g *grid) titleRows() int {
	widest := 0
	for i := range g.rows {
		r := &g.rows[i]
		filled := r.filled()
		if filled > max(widest, 3) && isSideTitle(r.first()) && r.census().values() > 0 && r.census()[textCell] == 2 {
			filled-- // the side title is no column of the table
		}
		widest = max(widest, filled)
	}
	lone := 0
	for lone < g.height()-1 && g.isTitle(lone, widest) {
		lone++
	}
	header := -1
	for i := lone; i < min(g.height()-1, lone+headerSearchRows); i++ {
		r := &g.rows[i]
		c, filled := r.census(), r.filled()
		headsAmounts := c[textCell] > 0 && r.first() != r.cells[len(r.cells)-1] && roleOf(r.cells[len(r.cells)-1]) != noRole
		if (c.values() == 0 && c[textCell] > c[markerCell] || headsAmounts) && filled >= widest-2 && filled >= min(2, widest-1) {
			header = i
		} else if c.values() > 0 && (header >= 0 || !g.isRemark(i, widest)) {
			break
		}
	}
	return max(lone, header)
}

func (g *grid) isTitle(i, widest int) bool {
	r := &g.rows[i]
	if strings.HasPrefix(r.first(), "# ") {
		return true
	}
	next := &g.rows[i+1]
	if r.filled() > 1 {
		return false
	} else if kindOf(r.first()) != textCell { // a year, if a header follows
		c := next.census()
		return c.values() == 0 && c[textCell] > 1
	}
	// Over a single column of values, a lone word is that column's heading.
	return next.census().values() == 0 || widest > 2 && roleOf(r.first()) == noRole || len(r.cells) < len(next.cells)
}

// isRemark reports whether a row with a value in it is a line such as "Year, 2024".
func (g *grid) isRemark(i, widest int) bool {
	r := &g.rows[i]
	return r.census().values() == 1 && r.filled() < widest && kindOf(r.first()) == textCell && roleOf(r.first()) == noRole &&
		!slices.Contains(r.cells[slices.Index(r.cells, r.first()):], "")
}

// inheritHeadings moves "Supply" down from the upper line of a two-line header.
func (g *grid) inheritHeadings(header int) {
	r := &g.rows[header]
	for j, cell := range g.rows[header-1].cells {
		if roleOf(cell) != noRole && g.at(header, j) == "" && j > 0 {
			r.cells = append(r.cells, make([]string, max(0, j+1-len(r.cells)))...)
			r.cells[j], r.typed = cell, max(r.typed, j+1)
		}
	}
}

func isAmounts(heading string) bool { return sideOf(heading) >= 0 }

// dropResults removes lines such as "Total cost, 220" that an empty row parts from
// the row of amounts above them.
func (g *grid) dropResults() {
	at := slices.IndexFunc(g.rows, func(r row) bool { return isAmounts(r.cells[0]) })
	if at < 2 || at+1 == g.height() || g.width() < 4 {
		return
	}
	below := g.rows[at+1:]
	isData := func(r row) bool { return r.census().values() > 1 || kindOf(r.first()) != textCell }
	if below[0].number > g.rows[at].number+1 && !slices.ContainsFunc(below, isData) {
		g.note("%s below the amounts skipped", plural(len(below), "line"))
		g.rows = g.rows[:at+1]
	}
}

// dropMargins removes what lies beyond a transport's headed amounts: a row of
// totals, and columns of totals or of remarks.
func (g *grid) dropMargins() {
	g.dropResults()
	if last := g.height() - 1; last > 2 && roleOf(g.at(last, 0)) == totalRole && isAmounts(g.at(last-1, 0)) {
		g.note("row %d ignored", g.rows[last].number)
		g.rows = g.rows[:last]
	}
	end := slices.IndexFunc(g.rows[0].cells, isAmounts) + 1
	if end < 3 { // the amounts come first, so only a heading shows where the costs end
		if end = g.width() - 1; end < 3 || !among(fold(g.at(0, end)), "note notes remark remarks comment comments") {
			return
		}
	}
	for j := end; j < g.width(); j++ {
		for i := 0; i < g.height() && roleOf(g.at(0, j)) != totalRole; i++ {
			if kindOf(g.at(i, j)) > textCell {
				return
			}
		}
	}
	for j := end; j < g.width(); j++ {
		g.note("column %s ignored", g.columnName(j))
	}
	g.columns = g.columns[:end]
	for i := range g.rows {
		g.rows[i].cells = g.rows[i].cells[:min(end, len(g.rows[i].cells))]
	}
	g.rows = slices.DeleteFunc(g.rows, func(r row) bool { return r.filled() == 0 })
}

// refuseStacked refuses rows without labels that fall into blocks, as two tables would.
func (g *grid) refuseStacked(from, to int) *diag.Error {
	for i := from + 2; i+1 < to; i++ {
		gap := func(i int) int { return g.rows[i].number - g.rows[i-1].number }
		if gap(i) > gap(i-1) && gap(i) > gap(i+1) {
			return g.failAt(place{i, 0}, "keep one table a file, or remove the empty row", "follows an empty row, so it may open a second table")
		}
	}
	return nil
}
