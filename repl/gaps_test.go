package repl

import (
	"strings"
	"testing"
)

func TestCellsMayHoldSingleSpaces(t *testing.T) {
	const ask = "\n\n[rows(P.cost), columns(P.cost)]\n[P.cost, P.supply, P.demand]\n"
	const linear = "[[[4x, 5x], [3x, 6x]], [100, 50], [70, 80]]\n"
	for table, want := range map[string]string{
		"         A   B   Supply\nPlant 1  4   5   100\nPlant 2  3   6   50\nDemand   70  80": `[["Plant 1", "Plant 2"], ["A", "B"]]` + "\n" + linear,
		"  New York  Reno  Supply\nS  4  5  100\nSan Diego  3  6  50\nDemand  70  80":         `[["S", "San Diego"], ["New York", "Reno"]]` + "\n" + linear,
		"From  Store A  Store B  Supply\nS  4  5  100\nT  3  6  50\nDemand  70  80  150":      `[["S", "T"], ["Store A", "Store B"]]` + "\n" + linear,
		// Here the first gap is one space, and no part of the label.
		"       A  B  Supply\nBoston 4  5  100\nDenver 3  6  50\nDemand 70  80": `[["Boston", "Denver"], ["A", "B"]]` + "\n" + linear,
		"   A  B  Supply\nS  2x² + x  x² - x  2\nDemand  1  1":                  "[[[2x^2 + x, x^2 - x]], [2], [1, 1]]\n",
	} {
		if got, err := piped(":table\n" + table + ask); err != nil || !strings.HasSuffix(got, want) {
			t.Errorf("%s\ngives %v and\n%swant\n%s", table, err, got, want)
		}
	}
}

func TestAMissingCellIsNotGuessed(t *testing.T) {
	if got, err := piped(":table\n  A  B  Supply\nPlant 1  4  100\nPlant 2  3  6  50\nDemand  70  80\n\n"); err == nil {
		t.Errorf("got %s", got)
	}
}
