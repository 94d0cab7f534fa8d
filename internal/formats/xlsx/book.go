// Package xlsx reads the values in a workbook's cells (ECMA-376, part 1). A full
// spreadsheet library would do too, but its start-up would be paid by every run of qtp.
package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"math"
	"path"
	"regexp"
	"strconv"
	"strings"
)

var errDamaged = errors.New("the workbook is damaged")

// Book is an open workbook.
type Book struct {
	// Sheets are the names of the sheets, in order.
	Sheets []string

	parts      map[string]*zip.File // by name in lower case
	sheetParts []string             // empty for a sheet with no cells, such as a chart
	texts      []string             // the shared strings
	dateStyles []bool
	from1904   bool
	room       int64 // for the cells still to be read, in bytes
}

// Open reads a workbook whose parts unpack to at most limit bytes. The same limit
// holds for all the rows that are then read.
func Open(data []byte, limit int64) (*Book, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	b := &Book{parts: map[string]*zip.File{}, room: limit}
	for _, part := range archive.File { // the zip reader holds each to the size that it declares
		if limit -= int64(min(part.UncompressedSize64, math.MaxUint32)); limit < 0 {
			return nil, ErrTooLarge
		}
		b.parts[partKey(part.Name)] = part
	}
	root, err := b.relations("")
	if err != nil {
		return nil, err
	}
	for _, r := range root {
		if path.Base(r.Type) == "officeDocument" {
			return b, b.readWorkbook(r.Target)
		}
	}
	return nil, errDamaged
}

func partKey(name string) string {
	return strings.ToLower(path.Clean("/" + strings.ReplaceAll(name, `\`, "/")))
}

func (b *Book) read(name string, use func(*xml.Decoder) error) error {
	part := b.parts[partKey(name)]
	if part == nil {
		return errDamaged
	}
	content, err := part.Open()
	if err != nil {
		return err
	}
	return errors.Join(use(xml.NewTokenDecoder(&boundedTokens{raw: xml.NewDecoder(content)})), content.Close())
}

func decode[T any](b *Book, name string, into *T) error {
	return b.read(name, func(d *xml.Decoder) error { return d.Decode(into) })
}

type relation struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// relations returns what a part refers to, with each target as a path from the root.
func (b *Book) relations(part string) ([]relation, error) {
	var list struct {
		Relations []relation `xml:"Relationship"`
	}
	folder, name := path.Split(part)
	err := decode(b, folder+"_rels/"+name+".rels", &list)
	for k, r := range list.Relations {
		if !strings.HasPrefix(r.Target, "/") {
			list.Relations[k].Target = folder + r.Target
		}
	}
	return list.Relations, err
}

func (b *Book) readWorkbook(part string) error {
	var workbook struct {
		Properties struct {
			From1904 string `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name string `xml:"name,attr"`
			ID   string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	relations, err := b.relations(part)
	if err := errors.Join(err, decode(b, part, &workbook)); err != nil {
		return err
	}
	b.from1904 = isTrue(workbook.Properties.From1904)
	worksheets, others := map[string]string{}, map[string]string{}
	for _, r := range relations {
		if others[path.Base(r.Type)] = r.Target; path.Base(r.Type) == "worksheet" {
			worksheets[r.ID] = r.Target
		}
	}
	for _, sheet := range workbook.Sheets {
		b.Sheets, b.sheetParts = append(b.Sheets, sheet.Name), append(b.sheetParts, worksheets[sheet.ID])
		delete(worksheets, sheet.ID) // or many sheets could unpack one part over and over
	}
	return errors.Join(b.readTexts(others["sharedStrings"]), b.readStyles(others["styles"]))
}

func isTrue(text string) bool { return text == "1" || text == "true" }

// richText is a string, whole or in runs of different fonts.
type richText struct {
	Whole string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

// String undoes the escapes, such as _x000D_, of characters that XML cannot hold.
func (t richText) String() string {
	const length = len("_x000D_")
	var text strings.Builder
	rest := t.Whole + strings.Join(t.Runs, "")
	for at := strings.Index(rest, "_x"); at >= 0 && at+length <= len(rest); at = strings.Index(rest, "_x") {
		if code, err := strconv.ParseUint(rest[at+2:at+length-1], 16, 16); err == nil && rest[at+length-1] == '_' {
			text.WriteString(rest[:at] + string(rune(code)))
			rest = rest[at+length:]
		} else {
			text.WriteString(rest[:at+2])
			rest = rest[at+2:]
		}
	}
	return text.String() + rest
}

func (b *Book) readTexts(part string) error {
	if b.parts[partKey(part)] == nil { // a cell that needs one will find it missing
		return nil
	}
	var table struct {
		Items []richText `xml:"si"`
	}
	err := decode(b, part, &table)
	for _, item := range table.Items {
		b.texts = append(b.texts, item.String())
	}
	return err
}

func (b *Book) readStyles(part string) error {
	if b.parts[partKey(part)] == nil {
		return nil
	}
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Formats []format `xml:"numFmts>numFmt"`
		Cells   []format `xml:"cellXfs>xf"`
	}
	err := decode(b, part, &styles)
	literals, custom := regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`), map[int]bool{}
	for _, f := range styles.Formats {
		code := strings.ToLower(literals.ReplaceAllString(f.Code, ""))
		custom[f.ID] = strings.ContainsAny(code, "ymdh") && !strings.ContainsAny(code, "#0") || strings.Contains(code, ":ss")
	}
	for _, style := range styles.Cells {
		isDate, defined := custom[style.ID]
		if n := style.ID; !defined { // the built-in formats for dates and times
			isDate = 14 <= n && n <= 22 || 27 <= n && n <= 36 || 45 <= n && n <= 47 || 50 <= n && n <= 58
		}
		b.dateStyles = append(b.dateStyles, isDate)
	}
	return err
}
