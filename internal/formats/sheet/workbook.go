package sheet

import (
	"archive/zip"
	"bytes"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/qtp-project/qtp/internal/diag"
	"github.com/qtp-project/qtp/internal/formats"
)

// shownDigits is how many digits a spreadsheet keeps of what is typed, and shows
// of what it computes. The rest is noise from binary arithmetic.
const shownDigits = 15

type workbook struct {
	*excelize.File
	dateStyles map[int]bool
}

func (g *grid) readWorkbook(data []byte) (fault *diag.Error) {
	damaged := g.fail("save it again as .xlsx or .csv", "the workbook is damaged, or is not an .xlsx file")
	defer func() {
		if recover() != nil { // excelize trusts the indices in a file
			fault = damaged
		}
	}()
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return damaged
	}
	// The zip reader holds each part to the size that it declares.
	limit, size := min(MaxWorkbookSize, formats.UnpackedLimit(len(data))), uint64(0)
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, math.MaxUint32); size > uint64(limit) {
			return g.fail("save the table as CSV", "the workbook unpacks to more than the size limit of %d MB", limit>>20)
		}
	}
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
	if err != nil {
		return damaged
	}
	defer func() { _ = file.Close() }() // nothing was written
	book := workbook{file, map[int]bool{}}
	if g.sheet, fault = g.chooseSheet(book); fault != nil {
		return fault
	}
	g.note("sheet %q", g.sheet)
	err = book.eachRow(g.sheet, func(number int, cells []string) bool {
		// A row ends in an empty cell only if that holds a formula.
		if last := len(cells) - 1; last >= 0 && cells[last] == "" {
			cells[last] = book.formula(g.sheet, last, number)
		}
		fault = g.add(row{cells: cells, number: number})
		return fault == nil
	})
	if fault != nil {
		return fault
	}
	hidden := 0
	for i := 0; i < g.height() && err == nil; i++ {
		err = book.interpret(g.sheet, &g.rows[i])
		if visible, _ := book.GetRowVisible(g.sheet, g.rows[i].number); !visible {
			hidden++
		}
	}
	if err != nil {
		return damaged
	}
	if hidden > 0 {
		g.note("%s included", plural(hidden, "hidden row"))
	}
	return nil
}

// eachRow gives the rows as stored, until visit returns false.
func (b workbook) eachRow(sheet string, visit func(number int, cells []string) bool) error {
	rows, err := b.Rows(sheet)
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }() // nothing was written
	for number := 1; rows.Next(); number++ {
		if number > excelize.TotalRows {
			return excelize.ErrMaxRows
		}
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return err
		}
		for j, cell := range cells {
			cells[j] = trim(cell)
		}
		if !visit(number, cells) {
			return nil
		}
	}
	return rows.Error()
}

func (g *grid) chooseSheet(book workbook) (string, *diag.Error) {
	names := book.GetSheetList()
	if g.Sheet != "" {
		if at := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(trim(name), trim(g.Sheet)) }); at >= 0 {
			return names[at], nil
		}
		if number, err := strconv.Atoi(g.Sheet); err == nil && 1 <= number && number <= len(names) {
			return names[number-1], nil
		}
		return "", g.fail("its sheets are "+strings.Join(names, ", "), "the workbook has no sheet %.40q", g.Sheet)
	}
	if len(names) > 1 {
		names = slices.DeleteFunc(names, func(name string) bool { return !book.holdsTable(name) })
	}
	switch len(names) {
	case 0:
		return "", g.fail("", "no sheet of the workbook holds a table")
	case 1:
		return names[0], nil
	}
	return "", g.fail("choose one, as in "+g.spell("sheet", names[0]), "several sheets hold tables: %s", strings.Join(names, ", "))
}

// holdsTable tells a table from notes: it has values in two rows, or two in one.
func (b workbook) holdsTable(sheet string) bool {
	values := 0
	_ = b.eachRow(sheet, func(_ int, cells []string) bool { // a chart's sheet has no rows
		for _, cell := range cells {
			if kindOf(cell) >= numberCell {
				values++
			}
		}
		return values < 2
	})
	return values >= 2
}

// interpret turns stored numbers into the decimals that were typed, and dates
// and truth values, which are stored as numbers, into text.
func (b workbook) interpret(sheet string, r *row) error {
	r.stored = make([]bool, len(r.cells))
	for j, cell := range r.cells {
		if cell == "" {
			r.cells[j] = b.formula(sheet, j, r.number)
			continue
		}
		value, err := strconv.ParseFloat(cell, 64)
		if err != nil {
			continue
		}
		name, err := excelize.CoordinatesToCellName(j+1, r.number)
		if err != nil {
			return err
		}
		kind, err := b.GetCellType(sheet, name)
		if err != nil {
			return err
		}
		switch {
		case kind == excelize.CellTypeBool:
			r.cells[j] = strings.ToUpper(strconv.FormatBool(value != 0))
		case kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber:
		case b.isDate(sheet, name):
			r.cells[j] = "a date"
			if date, err := excelize.ExcelDateToTime(value, false); err == nil {
				r.cells[j] = date.Format("2006-01-02")
			}
		default:
			r.stored[j] = true
			if strings.ContainsAny(cell, ".eE") {
				r.cells[j] = strconv.FormatFloat(value, 'g', shownDigits, 64)
			}
		}
	}
	return nil
}

// formula returns what an empty cell holds if its formula has no saved value,
// which must not pass for an empty cell.
func (b workbook) formula(sheet string, column, number int) string {
	name, _ := excelize.CoordinatesToCellName(column+1, number) // the reader gave them
	if formula, err := b.GetCellFormula(sheet, name); err == nil && formula != "" && !strings.Contains(formula, `""`) {
		return "=" + formula
	}
	return ""
}

func (b workbook) isDate(sheet, cell string) bool {
	id, err := b.GetCellStyle(sheet, cell)
	if err != nil || id == 0 {
		return false
	}
	isDate, known := b.dateStyles[id]
	if known {
		return isDate
	}
	if style, err := b.GetStyle(id); err == nil && style.CustomNumFmt != nil {
		literals := regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)
		code := strings.ToLower(literals.ReplaceAllString(*style.CustomNumFmt, ""))
		isDate = strings.ContainsAny(code, "ymdh") && !strings.ContainsAny(code, "#0") || strings.Contains(code, ":ss")
	} else if err == nil { // the built-in formats for dates and times
		n := style.NumFmt
		isDate = 14 <= n && n <= 22 || 27 <= n && n <= 36 || 45 <= n && n <= 47 || 50 <= n && n <= 58
	}
	b.dateStyles[id] = isDate
	return isDate
}
