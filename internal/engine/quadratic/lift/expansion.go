package lift

import (
	"context"
	"math/big"
	"math/bits"
	"math/rand/v2"

	"github.com/qtp-project/qtp/internal/engine/quadratic/blocks"
	"github.com/qtp-project/qtp/internal/linalg/reconstruct"
)

// expansion is the levels in binary, as signed digits of varying length.
type expansion struct {
	digits [][]int64 // for each step and group
	shifts []int     // the bits by which each step moved the point
	point  int       // their sum
	// mix is a random multiplier for each group. The mixed levels have nearly
	// the common denominator, so one reconstruction serves all.
	mix   []int64
	mixed []int64 // for each step
}

const (
	// errorBits bounds the error of a level, and of the mix, in its last place.
	errorBits = 64
	// guardBits are kept below the point of a level times the denominator. They
	// show that it is whole, or else which small factor the mix lost.
	guardBits = 384
	// spareBits are needed beyond twice the length of the denominator.
	spareBits = errorBits + reconstruct.Margin + 2
)

func newExpansion(groups, digitBits int) *expansion {
	e := &expansion{mix: make([]int64, groups)}
	source := rand.NewPCG(1, 2)
	mixBits := max(62-digitBits-bits.Len(uint(groups)), 1)
	for group := range e.mix {
		e.mix[group] = 1 + int64(source.Uint64()>>(64-mixBits))
	}
	return e
}

// extend moves the point and returns the new digits, for the caller to fill.
func (e *expansion) extend(shift int) []int64 {
	if last := len(e.digits) - 1; last >= len(e.mixed) {
		e.mixDigits(e.digits[last])
	}
	digits := make([]int64, len(e.mix))
	e.digits, e.shifts, e.point = append(e.digits, digits), append(e.shifts, shift), e.point+shift
	return digits
}

// mixDigits may wrap round for the whole parts, which changes no denominator.
func (e *expansion) mixDigits(digits []int64) {
	var sum int64
	for group, digit := range digits {
		sum += e.mix[group] * digit
	}
	e.mixed = append(e.mixed, sum)
}

// assemble returns the number that the first steps' digits make, times 2^point,
// where point is the sum of their shifts.
func (e *expansion) assemble(steps, point int, digit func(step int) int64) *big.Int {
	words := make([]big.Word, point/bits.UintSize+3)
	var carry int64
	at := 0
	for step := steps - 1; step >= 0; step-- {
		carry += digit(step)
		shift := e.shifts[step]
		low := uint64(carry) & (1<<shift - 1)
		for word, offset := at/bits.UintSize, at%bits.UintSize; low != 0; word, offset = word+1, 0 {
			words[word] |= big.Word(low << offset)
			low >>= bits.UintSize - offset
		}
		carry, at = carry>>shift, at+shift
	}
	whole := big.NewInt(carry)
	return whole.Lsh(whole, uint(point)).Add(whole, new(big.Int).SetBits(words))
}

// fractions returns the levels, and reports false if there are too few digits.
func (e *expansion) fractions(ctx context.Context) (nums []*big.Int, den *big.Int, ok bool) {
	if last := len(e.digits) - 1; last >= len(e.mixed) {
		e.mixDigits(e.digits[last])
	}
	mix := e.assemble(len(e.mixed), e.point, func(step int) int64 { return e.mixed[step] })
	if den, ok = reconstruct.Denominator(mix, e.point, errorBits); !ok {
		return nil, nil, false
	}
	steps, point := 0, 0
	for ; steps < len(e.shifts) && point < den.BitLen()+guardBits+errorBits; steps++ {
		point += e.shifts[steps]
	}
	nums = make([]*big.Int, len(e.mix))
	words := len(den.Bits())
	blocks.Run(len(nums), blocks.Count(len(nums), words*words), func(_, from, to int) {
		var product big.Int
		for group := from; group < to && ctx.Err() == nil; group++ {
			level := e.assemble(steps, point, func(step int) int64 { return e.digits[step][group] })
			nums[group] = level.Rsh(product.Mul(level, den), uint(point-guardBits))
		}
	})
	if ctx.Err() != nil {
		return nil, nil, false
	}
	lost, ok := lostFactor(nums)
	if !ok {
		return nil, nil, false
	}
	half := new(big.Int).Lsh(big.NewInt(1), guardBits-1)
	for _, num := range nums {
		num.Mul(num, lost).Add(num, half).Rsh(num, guardBits)
	}
	return nums, den.Mul(den, lost), true
}

// lostFactor returns the least number that makes all the values whole. They
// have guardBits after the point, and are right to a few units.
func lostFactor(values []*big.Int) (*big.Int, bool) {
	lost := big.NewInt(1)
	one := new(big.Int).Lsh(lost, guardBits)
	for _, value := range values {
		fraction := new(big.Int).Mod(value, one)
		factor, ok := reconstruct.Denominator(fraction.Mul(fraction, lost), guardBits, lost.BitLen()+2)
		if !ok {
			return nil, false
		}
		lost.Mul(lost, factor)
	}
	return lost, true
}
