package formats

import "strings"

// InertCell returns a label as a CSV cell that no spreadsheet runs as a formula:
// one that would be run gets a leading apostrophe. So does one that has such
// apostrophes already, so that a reader can always take one off.
func InertCell(label string) string {
	bare := strings.TrimLeft(strings.TrimLeft(label, "'"), " ")
	if bare != "" && strings.IndexByte("=+-@\t\r\n", bare[0]) >= 0 {
		return "'" + label
	}
	return label
}
