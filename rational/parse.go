package rational

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// Limits on a literal, so that a few bytes cannot ask for a huge computation.
const (
	maxExponent = 100_000
	maxDigits   = 2_000_000
)

// wordDigits is how many decimal digits always fit an int64.
const wordDigits = 18

// Parse reads an integer, a decimal ("0.1", ".5", "325.", "1e-6") or a fraction
// of two of them ("-7/3"), exactly.
func Parse(text string) (Rat, error) {
	top, bottom, isFraction := strings.Cut(text, "/")
	r, err := parseDecimal(top)
	if err != nil || !isFraction {
		return r, err
	}
	den, err := parseDecimal(bottom)
	if err != nil {
		return Rat{}, err
	}
	if den.IsZero() {
		return Rat{}, fmt.Errorf("%.40q divides by zero", text)
	}
	return r.Div(den), nil
}

func parseDecimal(text string) (Rat, error) {
	rest, negative := strings.CutPrefix(text, "-")
	if !negative {
		rest = strings.TrimPrefix(rest, "+")
	}
	whole, rest := cutDigits(rest)
	var fraction string
	if strings.HasPrefix(rest, ".") {
		fraction, rest = cutDigits(rest[1:])
	}
	exponent, ok := parseExponent(rest)
	count := len(whole) + len(fraction)
	switch {
	case !ok || count == 0:
		return Rat{}, fmt.Errorf("%.40q is not a number", text)
	case count > maxDigits:
		return Rat{}, fmt.Errorf("a number has %d digits, and the limit is %d", count, maxDigits)
	case exponent > maxExponent || exponent < -maxExponent:
		return Rat{}, fmt.Errorf("the exponent of %.40s is beyond the limit of %d", text, maxExponent)
	}
	var r Rat
	if count <= wordDigits {
		r.num = appendDigits(appendDigits(0, whole), fraction)
	} else {
		r = adopt(parseDigits(whole+fraction), big.NewInt(1))
	}
	if negative {
		r = r.Neg()
	}
	if exponent == len(fraction) {
		return r, nil
	}
	return r.Mul(powerOfTen(exponent - len(fraction))), nil
}

// parseExponent reads "", or "e" and an integer. One too large comes back clamped.
func parseExponent(text string) (int, bool) {
	if text == "" {
		return 0, true
	}
	if text[0] != 'e' && text[0] != 'E' {
		return 0, false
	}
	exponent, err := strconv.Atoi(text[1:])
	return exponent, err == nil || exponent != 0
}

func cutDigits(text string) (digits, rest string) {
	i := 0
	for i < len(text) && text[i]-'0' < 10 {
		i++
	}
	return text[:i], text[i:]
}

func appendDigits(n int64, digits string) int64 {
	for i := range len(digits) {
		n = n*10 + int64(digits[i]-'0')
	}
	return n
}

// parseDigits works by halves, because big.Int's own reader is quadratic.
func parseDigits(digits string) *big.Int {
	const direct = 2000
	if len(digits) <= direct {
		n, _ := new(big.Int).SetString(digits, 10)
		return n
	}
	half := len(digits) / 2
	n := parseDigits(digits[:half])
	n.Mul(n, bigPowerOfTen(len(digits)-half))
	return n.Add(n, parseDigits(digits[half:]))
}

func powerOfTen(n int) Rat {
	if n < 0 {
		return powerOfTen(-n).Inv()
	}
	if n > wordDigits {
		return adopt(bigPowerOfTen(n), big.NewInt(1))
	}
	power := int64(1)
	for range n {
		power *= 10
	}
	return Rat{num: power}
}

func bigPowerOfTen(n int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil)
}

// MarshalText writes the number as String does.
func (r Rat) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

// UnmarshalText reads an integer or a fraction. It refuses exponents, so the
// size of stored data bounds the size of the numbers in it.
func (r *Rat) UnmarshalText(text []byte) error {
	s := string(text)
	if strings.ContainsAny(s, "eE") {
		return fmt.Errorf("%.40q is not an integer or a fraction", s)
	}
	parsed, err := Parse(s)
	*r = parsed
	return err
}
