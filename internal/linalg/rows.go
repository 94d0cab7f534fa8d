package linalg

import "github.com/qtp-project/qtp/rational"

// AddMultiple adds factor times a dense row to another.
func AddMultiple(target []rational.Rat, factor rational.Rat, source []rational.Rat) {
	if factor.IsZero() {
		return
	}
	for j, value := range source {
		if !value.IsZero() {
			target[j] = target[j].Add(factor.Mul(value))
		}
	}
}
