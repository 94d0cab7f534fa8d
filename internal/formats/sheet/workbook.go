package sheet

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/qtp-project/qtp/internal/diag"
	"github.com/qtp-project/qtp/internal/formats"
	"github.com/qtp-project/qtp/internal/formats/xlsx"
)

func (g *grid) readWorkbook(data []byte) *diag.Error {
	limit := min(MaxWorkbookSize, formats.UnpackedLimit(len(data)))
	book, err := xlsx.Open(data, limit)
	if err != nil {
		return g.workbookFault(err, limit)
	}
	sheet, fault := g.chooseSheet(book)
	if fault != nil {
		return fault
	}
	g.sheet = book.Sheets[sheet]
	g.note("sheet %q", g.sheet)
	hidden := 0
	err = book.EachRow(sheet, func(r xlsx.Row) bool {
		for j, cell := range r.Cells {
			r.Cells[j] = trim(cell)
		}
		if r.Hidden && len(r.Cells) > 0 {
			hidden++
		}
		fault = g.add(row{cells: r.Cells, number: r.Number, stored: r.IsNumber})
		return fault == nil
	})
	if err != nil {
		return g.workbookFault(err, limit)
	}
	if hidden > 0 {
		g.note("%s included", plural(hidden, "hidden row"))
	}
	return fault
}

func (g *grid) workbookFault(err error, limit int64) *diag.Error {
	const saveAgain = "save it again as .xlsx or .csv"
	if errors.Is(err, xlsx.ErrTooLarge) {
		return g.fail("save the table as CSV", "the workbook unpacks to more than the size limit of %d MB", limit>>20)
	}
	for _, beyond := range []error{xlsx.ErrTooDeep, xlsx.ErrTooWide} {
		if errors.Is(err, beyond) {
			return g.fail(saveAgain, "%v", beyond)
		}
	}
	return g.fail(saveAgain, "the workbook is damaged, or is not an .xlsx file")
}

func (g *grid) chooseSheet(book *xlsx.Book) (int, *diag.Error) {
	names := book.Sheets
	if g.Sheet != "" {
		if at := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(trim(name), trim(g.Sheet)) }); at >= 0 {
			return at, nil
		}
		if number, err := strconv.Atoi(g.Sheet); err == nil && 1 <= number && number <= len(names) {
			return number - 1, nil
		}
		return 0, g.fail("its sheets are "+strings.Join(names, ", "), "the workbook has no sheet %.40q", g.Sheet)
	}
	var tables []string
	chosen := 0
	for sheet, name := range names {
		if len(names) == 1 || holdsTable(book, sheet) {
			tables, chosen = append(tables, name), sheet
		}
	}
	switch len(tables) {
	case 0:
		return 0, g.fail("", "no sheet of the workbook holds a table")
	case 1:
		return chosen, nil
	}
	return 0, g.fail("choose one, as in "+g.spell("sheet", tables[0]), "several sheets hold tables: %s", strings.Join(tables, ", "))
}

// holdsTable tells a table from notes: it has two values. A damaged sheet may be
// the one that was meant, so it counts too.
func holdsTable(book *xlsx.Book, sheet int) bool {
	values := 0
	err := book.EachRow(sheet, func(r xlsx.Row) bool {
		for _, cell := range r.Cells {
			if kindOf(trim(cell)) >= numberCell {
				values++
			}
		}
		return values < 2
	})
	return values >= 2 || err != nil
}
