package intpoly

import "fmt"

const (
	// MaxDegree bounds the degree for roots, signs, factors and common divisors,
	// whose cost grows with its cube.
	MaxDegree = 1000
	// MaxPackedBits bounds a polynomial packed into one integer for a common
	// divisor, since the integers' own gcd cannot be interrupted.
	MaxPackedBits = 1 << 19
)

// LimitError reports that a question is well posed but too large to answer.
type LimitError struct {
	What  string // as in "the degree"
	Limit int
}

// Error names the limit and its value.
func (e *LimitError) Error() string {
	return fmt.Sprintf("%s is above the limit of %d", e.What, e.Limit)
}

// CheckDegree returns a *LimitError if a degree is above MaxDegree.
func CheckDegree(degree int) error {
	if degree > MaxDegree {
		return &LimitError{"the polynomial's degree", MaxDegree}
	}
	return nil
}
