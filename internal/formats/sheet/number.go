package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/qtp-project/qtp/internal/formats/exchange"
	"github.com/qtp-project/qtp/rational"
)

var errNotNumber = errors.New("not a number")

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// parseNumber reads a number as a spreadsheet shows it, given the decimal mark:
// with a currency, groups of thousands or a per cent sign. An error other than
// errNotNumber names a limit.
func parseNumber(text string, mark byte) (value rational.Rat, currency string, err error) {
	if isPlain(text, mark) {
		value, err = exchange.Number(text)
		return value, "", err
	}
	text = strings.TrimPrefix(text, "'")
	if len(text) > 3 && strings.HasPrefix(text, `="`) && strings.HasSuffix(text, `"`) {
		text = text[2 : len(text)-1]
	}
	text, negative, signed := cutSign(text)
	text, currency = cutCurrency(text)
	// Accountants bracket a loss. Without a currency, a bracket may mean anything.
	if !signed && strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") {
		if text = trim(text[1 : len(text)-1]); currency == "" {
			text, currency = cutCurrency(text)
		}
		if negative = true; currency == "" {
			return value, "", errNotNumber
		}
	} else if !signed {
		text, negative, _ = cutSign(text)
	}
	// In a price, -.50 may be fifty cents.
	if negative && text != "" && text[0] == mark && (mark == ',' || currency != "") {
		return value, "", errNotNumber
	}
	for _, dash := range [...]string{"-", "--", "–"} { // a round price, as in 4,- or 4.-
		if whole, ok := strings.CutSuffix(text, dash); ok && len(whole) > 1 && whole[len(whole)-1] == mark {
			text = whole
		}
	}
	text, percent := strings.CutSuffix(text, "%")
	if value, err = parseUnsigned(trim(text), mark); percent {
		value = value.Div(rational.Int(100))
	}
	if negative {
		value = value.Neg()
	}
	return value, currency, err
}

// isPlain reports whether text is digits, with at most a decimal point.
func isPlain(text string, mark byte) bool {
	points := 0
	for i := range len(text) {
		if text[i] == '.' && mark == '.' {
			points++
		} else if !isDigit(text[i]) {
			return false
		}
	}
	return points < 2 && len(text) > points
}

func cutSign(text string) (rest string, negative, signed bool) {
	switch r, size := utf8.DecodeRuneInString(text); r {
	case '-', '−', '–':
		return trim(text[size:]), true, true
	case '+':
		return trim(text[size:]), false, true
	}
	return text, false, false
}

// cutCurrency removes a currency's sign or code from either end.
func cutCurrency(text string) (rest, currency string) {
	inCurrency := func(r rune) bool { return unicode.IsLetter(r) || unicode.Is(unicode.Sc, r) }
	if rest = strings.TrimLeftFunc(text, inCurrency); rest != text {
		// A code needs a space, or EUR1 and RS2 could not be labels.
		if currency = text[:len(text)-len(rest)]; hasCurrencySign(currency) {
			return trim(rest), currency
		} else if after, dotted := strings.CutPrefix(rest, "."); isCurrencyCode(currency) && (dotted && len(currency) == 2 || trim(after) != after) {
			return trim(after), strings.ToUpper(currency) // Rs.50 is fifty, but USD.50 may be a half
		}
	}
	rest = strings.TrimRightFunc(strings.TrimSuffix(text, "."), inCurrency)
	if currency = strings.TrimSuffix(text[len(rest):], "."); hasCurrencySign(currency) || isCurrencyCode(currency) {
		return trim(rest), strings.ToUpper(currency)
	}
	return text, ""
}

// hasCurrencySign accepts $ and €, and R$ and US$, but not k$ or M€, which scale the number.
func hasCurrencySign(word string) bool {
	sign, size := utf8.DecodeLastRuneInString(word)
	switch country := word[:len(word)-size]; country {
	case "":
		return unicode.Is(unicode.Sc, sign)
	case "US", "R", "A", "AU", "C", "CA", "NZ", "HK", "S", "MX", "NT":
		return sign == '$'
	}
	return false
}

func isCurrencyCode(word string) bool {
	const codes = " USD EUR GBP CHF JPY CNY RMB INR CAD AUD NZD SEK NOK DKK PLN CZK HUF BRL MXN ZAR RUB TRY KRW NGN IDR RS RP KR FR ZŁ KČ "
	return len(word) >= 2 && len(word) <= 4 && strings.Contains(codes, " "+strings.ToUpper(word)+" ")
}

func parseUnsigned(text string, mark byte) (rational.Rat, error) {
	if top, bottom, isFraction := strings.Cut(text, "/"); isFraction {
		top, bottom = trim(top), trim(bottom)
		if !isPlain(top, 0) || !isPlain(bottom, 0) || strings.Trim(bottom, "0") == "" {
			return rational.Rat{}, errNotNumber
		}
		return exchange.Number(top + "/" + bottom)
	}
	if isPlain(text, mark) {
		return exchange.Number(text)
	}
	exponent := ""
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		text, exponent = text[:at], text[at:]
		if digits := strings.TrimLeft(exponent[1:], "+-"); !isPlain(digits, 0) || len(digits) < len(exponent)-2 {
			return rational.Rat{}, errNotNumber
		}
	}
	whole, fraction, _ := strings.Cut(text, string(mark))
	whole, ok := ungroup(whole)
	if !ok || whole+fraction == "" || fraction != "" && !isPlain(fraction, 0) {
		return rational.Rat{}, errNotNumber
	}
	if fraction != "" {
		whole += "." + fraction
	}
	return exchange.Number(whole + exponent)
}

// ungroup removes one kind of separator from between groups of three digits, or
// of two before the last, as in India.
func ungroup(text string) (string, bool) {
	at := strings.IndexFunc(text, func(r rune) bool { return r < '0' || r > '9' })
	if at < 0 {
		return text, true
	}
	separator, _ := utf8.DecodeRuneInString(text[at:])
	if at == 0 || at > 3 || text[0] == '0' || !strings.ContainsRune(",. '’\u00a0\u202f\u2009", separator) {
		return "", false
	}
	groups := strings.Split(text, string(separator))
	last := len(groups) - 1
	for k := 1; k <= last; k++ {
		size := 3
		if k < last && separator == ',' && len(groups[1]) == 2 && at < 3 {
			size = 2
		}
		if len(groups[k]) != size || !isPlain(groups[k], 0) {
			return "", false
		}
	}
	return strings.Join(groups, ""), true
}

// parsePowers reads a sum of powers of one letter, such as "1.5x^2 - x + 4" or
// "(1/3)x²", into coefficients from the constant up, reusing the slice.
func parsePowers(text string, mark byte, coefficients []rational.Rat) (_ []rational.Rat, symbol byte, _ error) {
	coefficients, text = coefficients[:0], strings.TrimPrefix(text, "'")
	for terms := 0; text != ""; terms++ {
		rest, negative, signed := cutSign(text)
		value, rest, numbered, err := cutCoefficient(rest, mark)
		if err != nil || terms > 0 && !signed {
			return nil, 0, cmp.Or(err, errNotNumber)
		}
		power := 0
		if after := trim(strings.TrimPrefix(rest, "*")); after != "" && after[0]|0x20 >= 'a' && after[0]|0x20 <= 'z' && (symbol == 0 || symbol == after[0]) {
			symbol = after[0]
			power, rest = cutPower(trim(after[1:]))
		} else if !numbered {
			return nil, 0, errNotNumber
		}
		if power > MaxDegree {
			return nil, 0, fmt.Errorf("a power is beyond the limit of %d", MaxDegree)
		}
		for len(coefficients) <= power {
			coefficients = append(coefficients, rational.Rat{})
		}
		if negative {
			value = value.Neg()
		}
		coefficients[power], text = coefficients[power].Add(value), rest
	}
	if symbol == 0 {
		return nil, 0, errNotNumber
	}
	return coefficients, symbol, nil
}

func cutCoefficient(text string, mark byte) (value rational.Rat, rest string, found bool, err error) {
	if inner, ok := strings.CutPrefix(text, "("); ok {
		inner, rest, ok = strings.Cut(inner, ")")
		if !ok {
			return value, "", false, errNotNumber
		}
		value, _, err = parseNumber(trim(inner), mark)
		return value, trim(rest), true, err
	}
	end := 0
	for end < len(text) && (isDigit(text[end]) || text[end] == '.' || text[end] == ',') {
		end++
	}
	if end == 0 {
		return rational.Int(1), text, false, nil
	}
	// An exponent, or the denominator of a constant: 1/2x could mean two things.
	if tail := text[end:]; len(tail) > 1 && (tail[0]|0x20 == 'e' || tail[0] == '/') {
		after := strings.TrimLeft(tail[2:], "0123456789")
		if next := trim(after); tail[0] != '/' || next == "" || next[0] == '+' || next[0] == '-' {
			end = len(text) - len(after)
		}
	}
	value, err = parseUnsigned(text[:end], mark)
	return value, trim(text[end:]), true, err
}

func cutPower(text string) (power int, rest string) {
	for k, raised := range [...]string{"²", "³", "⁴"} {
		if rest, ok := strings.CutPrefix(text, raised); ok {
			return k + 2, trim(rest)
		}
	}
	digits, ok := strings.CutPrefix(text, "^")
	if !ok {
		digits, ok = strings.CutPrefix(text, "**")
	}
	digits = trim(digits)
	if rest = strings.TrimLeft(digits, "0123456789"); !ok || rest == digits {
		return 1, text
	}
	power, _ = strconv.Atoi(digits[:len(digits)-len(rest)]) // one too large comes back clamped
	return power, trim(rest)
}
