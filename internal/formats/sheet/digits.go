package sheet

import (
	"math"
	"strconv"
	"strings"
)

// Exact stands in Table.Places for a cell that is no decimal, such as 1/3.
const Exact = math.MinInt32

// placesOf returns the decimal place of a number's last digit as it is written:
// 2 for 0.10 and for 10%, and -2 for 1.2e3.
func placesOf(text string, mark byte) int32 {
	first, last := strings.IndexAny(text, "0123456789"), strings.LastIndexAny(text, "0123456789")
	if first < 0 || strings.Contains(text, "/") {
		return Exact
	}
	// The point of "Rs.5" belongs to the currency.
	if first > 0 && text[first-1] == mark && (first == 1 || !isCurrencyCode(strings.TrimLeft(text[:first-1], "'+-( "))) {
		first--
	}
	digits, places := text[first:last+1], 0
	if at := strings.IndexAny(digits, "eE"); at >= 0 {
		exponent, _ := strconv.Atoi(digits[at+1:])
		digits, places = digits[:at], -exponent
	}
	if at := strings.IndexByte(digits, mark); at >= 0 {
		places += len(digits) - at - 1
	}
	if strings.Contains(text[last:], "%") {
		places += 2
	}
	return int32(places)
}

// notePlaces records the digits of the next cell.
func (t *Table) notePlaces(v value) {
	places := int32(Exact)
	if v.isNumber() {
		places = placesOf(v.text, v.mark)
	}
	if t.Places = append(t.Places, places); v.stored && places != Exact {
		t.stored = append(t.stored, len(t.Places)-1)
	}
}

// evenStoredPlaces gives a workbook's numbers, which keep no final zeros, the
// places of the longest of them.
func (t *Table) evenStoredPlaces() {
	var most int32
	for _, cell := range t.stored {
		most = max(most, t.Places[cell])
	}
	for _, cell := range t.stored {
		t.Places[cell] = most
	}
	t.stored = nil
}
