package xlsx

import (
	"encoding/xml"
	"errors"
	"io"
	"strconv"
	"strings"
	"time"
)

// The size of a sheet, by the standard.
const (
	maxRows    = 1 << 20
	maxColumns = 1 << 14
)

// shownDigits is how many digits a spreadsheet keeps of what is typed, and shows
// of what it computes. The rest is noise from binary arithmetic.
const shownDigits = 15

// Row is a row of a sheet, up to its last cell that holds something.
type Row struct {
	Number int // from 1
	Hidden bool
	// Cells has each number as the decimal that was typed. A date, a truth value,
	// an error and a formula with no saved value are texts that pass for no number.
	Cells []string
	// IsNumber marks the cells that are stored as numbers.
	IsNumber []bool
}

type storedRow struct {
	Number int          `xml:"r,attr"`
	Hidden string       `xml:"hidden,attr"`
	Cells  []storedCell `xml:"c"`
}

type storedCell struct {
	Place   string   `xml:"r,attr"`
	Type    string   `xml:"t,attr"`
	Style   int      `xml:"s,attr"`
	Formula *string  `xml:"f"`
	Value   *string  `xml:"v"`
	Inline  richText `xml:"is"`
}

// EachRow gives a sheet's rows in order, empty ones too, until visit returns false.
func (b *Book) EachRow(sheet int, visit func(Row) bool) error {
	if b.sheetParts[sheet] == "" {
		return nil
	}
	return b.read(b.sheetParts[sheet], func(d *xml.Decoder) error {
		for last := 0; ; {
			row, err := b.nextRow(d, last)
			if errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return err
			}
			for last++; last < row.Number; last++ {
				if !visit(Row{Number: last}) {
					return nil
				}
			}
			if !visit(row) {
				return nil
			}
		}
	})
}

func (b *Book) nextRow(d *xml.Decoder, last int) (Row, error) {
	stored := storedRow{Number: last + 1}
	for {
		token, err := d.Token()
		if err != nil {
			return Row{}, err
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "row" {
			if err := d.DecodeElement(&stored, &start); errors.Is(err, ErrTooDeep) || errors.Is(err, ErrTooWide) {
				return Row{}, err
			} else if err != nil || stored.Number <= last || stored.Number > maxRows {
				return Row{}, errDamaged
			}
			return b.rowOf(stored)
		}
	}
}

func (b *Book) rowOf(stored storedRow) (Row, error) {
	row, column := Row{Number: stored.Number, Hidden: isTrue(stored.Hidden)}, 0
	for _, cell := range stored.Cells {
		previous := column
		if column++; cell.Place != "" {
			column = columnOf(cell.Place)
		}
		text, isNumber, err := b.valueOf(cell)
		if err != nil || column <= previous || column > maxColumns {
			return row, errDamaged
		}
		if gap := column - 1 - len(row.Cells); text != "" {
			row.Cells = append(append(row.Cells, make([]string, gap)...), text)
			row.IsNumber = append(append(row.IsNumber, make([]bool, gap)...), isNumber)
		}
	}
	return row, b.spend(row)
}

// columnOf returns the column, from 1, of a place such as AB12.
func columnOf(place string) (column int) {
	for _, letter := range strings.ToUpper(place) {
		if letter < 'A' || letter > 'Z' || column > maxColumns {
			break
		}
		column = 26*column + int(letter-'A') + 1
	}
	return column
}

func (b *Book) valueOf(cell storedCell) (text string, isNumber bool, err error) {
	if cell.Value != nil {
		text = *cell.Value
	}
	savedAsText := cell.Value != nil && cell.Type == "str" // a formula may give the empty text
	switch {
	case cell.Type == "inlineStr":
		return cell.Inline.String(), false, nil
	case text == "" && cell.Formula != nil && !savedAsText:
		return "=" + *cell.Formula, false, nil
	case text == "":
		return "", false, nil
	case cell.Type == "s":
		index, err := strconv.Atoi(strings.TrimSpace(text))
		if err != nil || index < 0 || index >= len(b.texts) {
			return "", false, errDamaged
		}
		return b.texts[index], false, nil
	case cell.Type == "b":
		return strings.ToUpper(strconv.FormatBool(isTrue(text))), false, nil
	case cell.Type != "" && cell.Type != "n":
		return richText{Whole: text}.String(), false, nil
	}
	text = strings.TrimSpace(text)
	value, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil:
		return text, false, nil
	case 0 <= cell.Style && cell.Style < len(b.dateStyles) && b.dateStyles[cell.Style]:
		return b.date(value), false, nil
	case strings.ContainsAny(text, ".eE"):
		text = strconv.FormatFloat(value, 'g', shownDigits, 64)
	}
	return text, true, nil
}

func (b *Book) date(days float64) string {
	const lastDay = 2958465 // of the year 9999
	if !(0 <= days && days <= lastDay) {
		return "a date"
	}
	start := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if b.from1904 {
		start = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	return start.AddDate(0, 0, int(days)).Format(time.DateOnly)
}
