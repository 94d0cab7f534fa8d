package linalg

import (
	"encoding/binary"
	"math/big"
	"math/bits"
)

// limbs is an integer of fixed length in two's complement, the least word first.
// Its arithmetic wraps round, which is exact whenever the true result fits.
type limbs []uint64

// wideRow is a row whose residual may not fit one word. Its arithmetic is that
// of the other rows, with more words.
type wideRow struct {
	index   int
	length  int      // of its numbers, in words
	negated []uint64 // minus its entries, one after another
	// offset is p/2 times the sum of its entries. Adding it lets each digit be
	// raised by p/2, which makes it unsigned.
	offset limbs
}

func newWideRow(index int, entries []integer, p uint64) wideRow {
	var sum, size, space, negated big.Int
	for _, e := range entries {
		sum.Add(&sum, e.big(&space))
		size.Add(&size, negated.Abs(e.big(&space)))
	}
	const spareBits = 2 // for the sign, and a digit of the right-hand side
	length := max((size.BitLen()+spareBits+63)/64, 2)
	row := wideRow{index: index, length: length, negated: make([]uint64, length*len(entries)), offset: make(limbs, length)}
	bytes := make([]byte, 8*length)
	for k, e := range entries {
		limbs(row.negated[k*length:][:length]).set(negated.Neg(e.big(&space)), bytes)
	}
	row.offset.set(sum.Mul(&sum, space.SetUint64(p/2)), bytes)
	return row
}

// advance sets the residual to (residual - row . digits) / p.
func (r *wideRow) advance(f *field, residual limbs, at []int32, digits []int64) {
	residual.addTimes(r.offset, 1)
	for k, j := range at {
		residual.addTimes(r.negated[k*r.length:], uint64(digits[j])+f.p/2)
	}
	var owed uint64
	for k, word := range residual {
		word, borrow := bits.Sub64(word, owed, 0)
		residual[k] = word * f.inverse
		owed, _ = bits.Mul64(residual[k], f.p)
		owed += borrow
	}
}

// set needs room for as many bytes as n has.
func (n limbs) set(value *big.Int, bytes []byte) {
	if value.BitLen() > 8*len(bytes) {
		value = new(big.Int).Rem(value, new(big.Int).Lsh(big.NewInt(1), uint(8*len(bytes))))
	}
	value.FillBytes(bytes)
	for k := range n {
		n[k] = binary.BigEndian.Uint64(bytes[len(bytes)-8*(k+1):])
	}
	if value.Sign() < 0 {
		var borrow uint64
		for k, word := range n {
			n[k], borrow = bits.Sub64(0, word, borrow)
		}
	}
}

// get sets value to n.
func (n limbs) get(value *big.Int) {
	value.SetInt64(int64(n[len(n)-1]))
	var word big.Int
	for k := len(n) - 2; k >= 0; k-- {
		value.Add(value.Lsh(value, 64), word.SetUint64(n[k]))
	}
}

func (n limbs) addTimes(m limbs, times uint64) {
	var carry uint64
	m = m[:len(n)]
	for k, word := range n {
		lo, hi := bits.Add64(word, carry, 0)
		carry, n[k] = mulAdd(hi, lo, m[k], times)
	}
}

func (n limbs) addWord(word int64) {
	addend, carry := uint64(word), uint64(0)
	for k := range n {
		n[k], carry = bits.Add64(n[k], addend, carry)
		addend = uint64(word >> 63)
	}
}

// residue returns n mod p.
func (n limbs) residue(f *field) uint64 {
	r := f.residue(int64(n[len(n)-1]) >> 63)
	for k := len(n) - 1; k >= 0; k-- {
		r = f.enter(f.reduce(r, n[k])) // r 2^64 + n[k]
	}
	return r
}
