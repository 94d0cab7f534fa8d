package vertices

import (
	"fmt"
	"testing"

	"github.com/qtp-project/qtp/internal/brute"
)

func TestAgreesWithBruteForce(t *testing.T) {
	found := 0
	for seed := range uint64(3000) {
		p := brute.Random(seed, brute.Shape{Variables: 4, Constraints: 5})
		got, err := Of(t.Context(), p)
		if want := brute.Vertices(p); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("seed %d: got %v (%v), want %v", seed, got, err, want)
		}
		found += len(got)
	}
	if found < 3000 {
		t.Errorf("only %d vertices were compared", found)
	}
}
