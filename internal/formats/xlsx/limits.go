package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
)

// MaxDepth bounds how many elements of a workbook's XML may lie inside one another.
const MaxDepth = 100

// Errors for a workbook that is beyond a limit.
var (
	// ErrTooLarge is for one whose parts, or whose cells written out, pass the size given to Open.
	ErrTooLarge = errors.New("the workbook is too large")
	// ErrTooDeep is for one that passes MaxDepth.
	ErrTooDeep = fmt.Errorf("the workbook is nested beyond the limit of %d levels", MaxDepth)
	// ErrTooWide is for one with a row of more cells than a sheet has columns.
	ErrTooWide = fmt.Errorf("a row of the workbook is beyond the limit of %d cells", maxColumns)
)

// boundedTokens refuses XML that encoding/xml would gather in memory before
// anything could look at it.
type boundedTokens struct {
	raw   *xml.Decoder
	depth int
	cells int // since the row opened
}

// Token implements xml.TokenReader.
func (b *boundedTokens) Token() (xml.Token, error) {
	token, err := b.raw.RawToken()
	switch element := token.(type) {
	case xml.StartElement:
		switch element.Name.Local {
		case "row":
			b.cells = 0
		case "c":
			b.cells++
		}
		if b.depth++; b.depth > MaxDepth {
			return nil, ErrTooDeep
		} else if b.cells > maxColumns {
			return nil, ErrTooWide
		}
	case xml.EndElement:
		b.depth--
	}
	return token, err
}

// spend counts a row as if its empty cells and shared strings were written out,
// since a few bytes can stand for very many of either.
func (b *Book) spend(row Row) error {
	for _, cell := range row.Cells {
		b.room -= int64(len("<c/>") + len(cell))
	}
	if b.room < 0 {
		return ErrTooLarge
	}
	return nil
}
