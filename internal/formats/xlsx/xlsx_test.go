package xlsx

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"
)

// pack returns a workbook laid out as writers other than Excel do: with prefixes,
// absolute targets and a chart for its first sheet.
func pack(tb testing.TB, rows string) []byte {
	tb.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for _, part := range [][2]string{
		{"_rels/.rels", `<Relationships><Relationship Id="a" Type="urn:r/officeDocument" Target="/xl/Book.xml"/></Relationships>`},
		{"xl/book.xml", `<x:workbook xmlns:x="urn:x" xmlns:r="urn:r"><x:workbookPr date1904="true"/><x:sheets>
			<x:sheet name="Chart" sheetId="1" r:id="c"/><x:sheet name="Costs" sheetId="2" r:id="w"/></x:sheets></x:workbook>`},
		{"xl/_rels/book.xml.rels", `<Relationships><Relationship Id="c" Type="urn:r/chartsheet" Target="chart.xml"/>
			<Relationship Id="w" Type="urn:r/worksheet" Target="../xl/one.xml"/><Relationship Id="y" Type="urn:r/styles" Target="y.xml"/>
			<Relationship Id="s" Type="urn:r/sharedStrings" Target="/xl/s.xml"/></Relationships>`},
		{"xl/s.xml", `<sst><si><r><t>New</t></r><r><t xml:space="preserve"> York</t></r><rPh><t>sound</t></rPh></si><si><t>a_x0009_b_x</t></si></sst>`},
		{"xl/y.xml", `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0&quot; days&quot;"/><numFmt numFmtId="165" formatCode="d-mmm"/></numFmts>
			<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`},
		{"xl/one.xml", "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"},
	} {
		w, err := archive.Create(part[0])
		if err == nil {
			_, err = w.Write([]byte(part[1]))
		}
		if err != nil {
			tb.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		tb.Fatal(err)
	}
	return data.Bytes()
}

func readRows(data []byte) (rows []Row, err error) {
	book, err := Open(data, 1<<20)
	if err != nil {
		return nil, err
	}
	for sheet := range book.Sheets {
		err = errors.Join(err, book.EachRow(sheet, func(row Row) bool {
			rows = append(rows, row)
			return len(rows) < 100
		}))
	}
	return rows, err
}

const everyKindOfCell = `<row r="2"><c r="B2" t="s"><v>0</v></c><c t="s"><v>1</v></c><c r="F2" s="1"/></row>
	<row hidden="1"><c s="1"><v>0.10000000000000001</v></c><c s="2"><v>1</v></c><c t="b"><v>1</v></c><c t="e"><v>#N/A</v></c></row>
	<row><c t="inlineStr"><is><t>7</t></is></c><c><f>A1+1</f></c><c><f>A1</f><v>12345678901234567</v></c><c><f t="shared"/></c></row>`

func TestEveryKindOfCell(t *testing.T) {
	rows, err := readRows(pack(t, everyKindOfCell))
	want := "[{1 false [] []} {2 false [ New York a\tb_x] [false false false]} " +
		"{3 true [0.1 1904-01-02 TRUE #N/A] [true false false false]} {4 false [7 =A1+1 12345678901234567 =] [false false true false]}]"
	if got := fmt.Sprint(rows); err != nil || got != want {
		t.Errorf("got %s (%v)", got, err)
	}
}

func TestEmptyResultIsNotAMissingOne(t *testing.T) {
	rows, err := readRows(pack(t, `<row><c t="str"><f t="shared"/><v/></c><c><f>IF(A1="",1,2)</f><v/></c><c t="str"><f>A1</f></c></row>`))
	if got := fmt.Sprintf("%q", rows[0].Cells); err != nil || got != `["" "=IF(A1=\"\",1,2)" "=A1"]` {
		t.Errorf("got %s (%v)", got, err)
	}
}

func TestDamageIsAnError(t *testing.T) {
	for _, rows := range []string{
		`<row r="2"/><row r="2"/>`, `<row r="99999999"/>`, `<row><c r="B1"/><c r="A1"/></row>`, `<row><c r="ZZZZZZZZZZZZZZ1"/></row>`,
		`<row><c t="s"><v>2</v></c></row>`, `<row><c>`, `<row/><`,
	} {
		if _, err := readRows(pack(t, rows)); err == nil {
			t.Errorf("%s was read", rows)
		}
	}
	if _, err := Open(pack(t, ""), 100); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func TestLimits(t *testing.T) {
	for _, c := range []struct {
		rows string
		want error
	}{
		{strings.Repeat("<a>", MaxDepth), ErrTooDeep},
		{"<row>" + strings.Repeat("<a>", MaxDepth), ErrTooDeep},
		{"<row>" + strings.Repeat("<c/>", maxColumns+1) + "</row>", ErrTooWide},
		{strings.Repeat("<row>"+strings.Repeat("<c/>", maxColumns)+"</row>", 2), nil},
		{strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 20), ErrTooLarge},
	} {
		if _, err := readRows(pack(t, c.rows)); !errors.Is(err, c.want) {
			t.Errorf("%.40s: got %v, want %v", c.rows, err, c.want)
		}
	}
}

func FuzzSheet(f *testing.F) {
	f.Add(everyKindOfCell)
	f.Fuzz(func(t *testing.T, text string) {
		rows, _ := readRows(pack(t, text))
		for k, row := range rows {
			if row.Number != k+1 || len(row.Cells) != len(row.IsNumber) || len(row.Cells) > maxColumns {
				t.Fatalf("row %d is %v", k+1, row)
			}
		}
	})
}
