package repl

import (
	"strings"
	"testing"
)

func TestPastedCellsMayHoldSingleSpaces(t *testing.T) {
	got, err := piped(":table\n   A  B  Supply\nPlant 1  2x² + x  x² - x  2\nDemand  1  1\n\n[rows(P.cost), P.cost]\n")
	if want := `[["Plant 1"], [[2x^2 + x, x^2 - x]]]` + "\n"; err != nil || !strings.HasSuffix(got, want) {
		t.Errorf("got %v and\n%s", err, got)
	}
}
