package formats

import "strings"

// InertCell guards a label for a CSV file: an apostrophe goes before one that a
// spreadsheet would run as a formula.
func InertCell(label string) string {
	if trimmed := strings.TrimLeft(label, " '"); trimmed != "" && strings.ContainsRune("=+-@\t\r", rune(trimmed[0])) {
		return "'" + label
	}
	return label
}
