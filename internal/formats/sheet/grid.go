package sheet

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/qtp-project/qtp/internal/diag"
	"github.com/qtp-project/qtp/internal/formats"
	"github.com/qtp-project/qtp/internal/formats/exchange"
)

// grid is a file's cells, without spaces around them and without empty rows and columns.
type grid struct {
	Options
	file      string
	sheet     string // in a workbook
	delimiter byte   // in a text file
	source    string // of a text file
	rows      []row
	columns   []int // the file's column, from 0, for each of the grid's
	notes     []string
	numbers
}

type row struct {
	cells  []string // may be fewer than the columns
	stored []bool   // the cells that a workbook holds as numbers, not text; may be nil
	number int      // in the file, from 1
	line   int      // differs from number after a cell with a line break
	typed  int      // how many cells the line had, empty ones included
	shift  int      // how far it was moved right, for want of a corner cell
	text   string
}

// place is a cell of the grid.
type place struct{ i, j int }

func load(name string, data []byte, options Options) (*grid, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	g := &grid{Options: options, file: name}
	var fault *diag.Error
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		fault = g.readWorkbook(data)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		fault = g.fail("save it as .xlsx or .csv, with no password", "this is an old .xls workbook, or one with a password")
	case options.Sheet != "":
		fault = g.fail("", "this is a text file, so it has no sheet %.40q", options.Sheet)
	default:
		text, encoding := formats.Decode(data)
		g.source = text
		fault = g.readText(text)
		if encoding != formats.UTF8 {
			g.note("%s", encoding)
		}
	}
	if fault == nil {
		fault = g.crop()
	}
	if fault != nil {
		return nil, fault
	}
	return g, nil
}

func (g *grid) height() int { return len(g.rows) }
func (g *grid) width() int  { return len(g.columns) }

func (g *grid) at(i, j int) string {
	if cells := g.rows[i].cells; j < len(cells) {
		return cells[j]
	}
	return ""
}

func (r *row) filled() int {
	count := 0
	for _, cell := range r.cells {
		if cell != "" {
			count++
		}
	}
	return count
}

// add keeps a row unless it is empty.
func (g *grid) add(r row) *diag.Error {
	r.typed = len(r.cells)
	for len(r.cells) > 0 && r.cells[len(r.cells)-1] == "" {
		r.cells = r.cells[:len(r.cells)-1]
	}
	if len(r.cells) == 0 {
		return nil
	}
	r.cells = slices.Clone(r.cells)
	for len(g.columns) < len(r.cells) {
		g.columns = append(g.columns, len(g.columns))
	}
	g.rows = exchange.Append(g.rows, r)
	if g.height()*g.width() > MaxCells {
		return g.tooLarge()
	}
	return nil
}

func (g *grid) tooLarge() *diag.Error {
	return g.fail("", "the table is beyond the limit of %d cells", MaxCells)
}

func (g *grid) dropEmptyColumns() {
	used := make([]bool, g.width())
	for _, r := range g.rows {
		for j, cell := range r.cells {
			used[j] = used[j] || cell != ""
		}
	}
	if !slices.Contains(used, false) {
		return
	}
	g.columns = keep(g.columns, used)
	for i := range g.rows {
		r := &g.rows[i]
		r.cells, r.stored = keep(r.cells, used), keep(r.stored, used)
	}
}

func keep[T string | int | bool](values []T, used []bool) []T {
	kept := values[:0]
	for j, value := range values {
		if j < len(used) && used[j] {
			kept = append(kept, value)
		}
	}
	return kept
}

// shifted returns the row moved one cell to the right.
func (r row) shifted() row {
	r.cells = append([]string{""}, r.cells...)
	if r.stored != nil {
		r.stored = append([]bool{false}, r.stored...)
	}
	r.shift++
	return r
}

// lacksCorner reports whether row i opens in the first column and was typed with
// fewer cells than the table is wide, as if its corner cell were left out.
func (g *grid) lacksCorner(i int) bool {
	r := g.rows[i]
	return g.sheet == "" && g.height() > 1 && r.cells[0] != "" && r.typed <= g.columns[g.width()-1]
}

func (g *grid) note(format string, args ...any) {
	g.notes = append(g.notes, fmt.Sprintf(format, args...))
}

// summary returns the line that says how the table was read.
func (g *grid) summary(what string) string {
	return diag.Printable(fmt.Sprintf("Read %s as %s (%s).", g.file, what, strings.Join(g.notes, "; ")))
}

func (g *grid) fail(mend, format string, args ...any) *diag.Error {
	return &diag.Error{File: g.file, Cause: fmt.Sprintf(format, args...), Mend: mend}
}

// failAt returns a fault whose cause opens with the cell's name.
func (g *grid) failAt(p place, mend, format string, args ...any) *diag.Error {
	fault := g.fail(mend, "cell %s %s", g.cellName(p), fmt.Sprintf(format, args...))
	if g.sheet == "" {
		fault.Line, fault.Text = g.rows[p.i].line, g.rows[p.i].text
	}
	return fault
}

func (g *grid) cellName(p place) string {
	r := g.rows[p.i]
	return g.columnName(max(0, p.j-r.shift)) + strconv.Itoa(r.number)
}

func (g *grid) columnName(j int) string {
	name := ""
	for n := g.columns[j] + 1; n > 0; n = (n - 1) / 26 {
		name = string(rune('A'+(n-1)%26)) + name
	}
	return name
}

func plural(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(count) + " " + noun + "s"
}
