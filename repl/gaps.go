package repl

import (
	"slices"
	"strings"

	"github.com/qtp-project/qtp/internal/formats/sheet"
	"github.com/qtp-project/qtp/solvers/model"
)

// readTransport reads a pasted table. One that is lined up by hand has single
// spaces inside its cells, as in "Plant 1" or "2x^2 + x", and wider gaps between
// them. That reading never replaces one that finds another number of cells.
func readTransport(text string, options sheet.Options) (*model.Transport, string, error) {
	t, reading, err := sheet.ParseTransport(pasteName, []byte(text), options)
	tabbed, ok := gapsAsTabs(text)
	if !ok || options.Delimiter != "" {
		return t, reading, err
	}
	other, otherReading, otherErr := sheet.ParseTransport(pasteName, []byte(tabbed), options)
	if otherErr != nil || err == nil && (len(other.Supply) != len(t.Supply) || len(other.Demand) != len(t.Demand)) {
		return t, reading, err
	}
	return other, strings.Replace(otherReading, "tab-separated", "parted by wide gaps", 1), nil
}

// gapsAsTabs puts a tab for each run of two or more spaces, if that gives a full
// grid. The first row may lack its first corner, and the last row its last.
func gapsAsTabs(text string) (string, bool) {
	var rows [][]string
	for line := range strings.Lines(strings.TrimSpace(text)) {
		var cells []string
		for cell := range strings.SplitSeq(line, "  ") {
			if cell = strings.TrimSpace(cell); cell != "" {
				cells = append(cells, cell)
			}
		}
		rows = append(rows, cells)
	}
	if len(rows) < 3 || strings.ContainsAny(text, "\t|;\"") || strings.Contains(text, ",  ") {
		return "", false
	}
	width, last := len(rows[1]), len(rows)-1
	if len(rows[0]) == width-1 {
		rows[0] = slices.Insert(rows[0], 0, "")
	}
	if len(rows[last]) == width-1 {
		rows[last] = append(rows[last], "")
	}
	lines := make([]string, len(rows))
	for i, cells := range rows {
		if len(cells) != width || width < 3 || slices.ContainsFunc(cells, looksLikeRow) {
			return "", false
		}
		lines[i] = strings.Join(cells, "\t")
	}
	// A digit in the demands' label shows that the first gap is too narrow.
	return strings.Join(lines, "\n"), !strings.ContainsAny(rows[last][0], "0123456789")
}
