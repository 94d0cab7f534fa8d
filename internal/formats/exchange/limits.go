package exchange

// MaxExponent bounds the exponent of a number in a data file. Floating point
// ends at 308, and without a bound a few bytes a number could fill the memory.
const MaxExponent = 1000

// MaxDigits bounds the length of a number in a data file.
const MaxDigits = 100_000
