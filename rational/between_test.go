package rational

import "testing"

func TestSimplestBetweenHasTheLeastDenominator(t *testing.T) {
	for a := int64(-30); a <= 30; a++ {
		for b := int64(-30); b <= 30; b++ {
			low, high := Min(New(a, 12), New(b, 13)), Max(New(a, 12), New(b, 13))
			got := SimplestBetween(high, low)
			if low.Equal(high) {
				continue
			}
			if got.Cmp(low) <= 0 || got.Cmp(high) >= 0 {
				t.Fatalf("%v is not between %v and %v", got, low, high)
			}
			_, den, _ := got.Words()
			for d := int64(1); d < den; d++ {
				if next := low.Mul(Int(d)).Floor().Add(Int(1)).Div(Int(d)); next.Cmp(high) < 0 {
					t.Fatalf("between %v and %v, %v is simpler than %v", low, high, next, got)
				}
			}
		}
	}
}
