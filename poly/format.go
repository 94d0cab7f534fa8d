package poly

import (
	"strconv"
	"strings"

	"github.com/qtp-project/qtp/rational"
)

// String writes p as a paper would, highest degree first, in a form that the
// .qtp language reads back: "3x^2 - x", "(3/2)x^2 + 1/4".
func (p Poly) String() string {
	if p.IsZero() {
		return "0"
	}
	var text strings.Builder
	for i, t := range p.terms {
		switch negative := t.Coefficient.Sign() < 0; {
		case i == 0 && negative:
			text.WriteString("-")
		case negative:
			text.WriteString(" - ")
		case i > 0:
			text.WriteString(" + ")
		}
		text.WriteString(formatTerm(t.Coefficient.Abs(), t.Monomial))
	}
	return text.String()
}

func formatTerm(size rational.Rat, m Monomial) string {
	if len(m) == 0 {
		return size.String()
	}
	powers := make([]string, len(m))
	for i, p := range m {
		powers[i] = p.Symbol
		if p.Exponent > 1 {
			powers[i] += "^" + strconv.Itoa(p.Exponent)
		}
	}
	symbols := strings.Join(powers, " ")
	switch {
	case size.Equal(rational.Int(1)):
		return symbols
	case !size.IsInt():
		return "(" + size.String() + ")" + symbols
	case strings.HasPrefix(symbols, "e") || strings.HasPrefix(symbols, "E"):
		// 2e1 would read back as twenty.
		return size.String() + " " + symbols
	}
	return size.String() + symbols
}
