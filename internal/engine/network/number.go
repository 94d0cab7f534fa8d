package network

import (
	"cmp"
	"math/bits"

	"github.com/qtp-project/qtp/rational"
)

// number is what the methods compute with: a word where nothing can overflow,
// and a rational.Rat otherwise.
type number[N any] interface {
	Add(N) N
	Sub(N) N
	Mul(N) N
	Cmp(N) int
	Sign() int
}

type word int64

func (a word) Add(b word) word { return a + b }
func (a word) Sub(b word) word { return a - b }
func (a word) Mul(b word) word { return a * b }
func (a word) Cmp(b word) int  { return cmp.Compare(a, b) }
func (a word) Sign() int       { return cmp.Compare(a, 0) }

// safeBits is the width that words are kept to, so that a sum of a few fits.
const safeBits = 60

func least[N number[N]](a, b N) N {
	if b.Cmp(a) < 0 {
		return b
	}
	return a
}

// codec converts between exact numbers and those of a method.
type codec[N any] struct {
	from   func(rational.Rat) N
	slice  func(rational.Vector) []N
	vector func([]N) rational.Vector
}

func exactCodec() codec[rational.Rat] {
	return codec[rational.Rat]{
		from:   func(r rational.Rat) rational.Rat { return r },
		slice:  func(v rational.Vector) []rational.Rat { return v.Rats() },
		vector: func(values []rational.Rat) rational.Vector { return rational.VectorOf(values...) },
	}
}

// wordCodec counts in units of 1/den. The caller has seen that its numbers fit,
// and that its vectors are in words over divisors of den.
func wordCodec(den int64) codec[word] {
	return codec[word]{
		from: func(r rational.Rat) word {
			num, own, _ := r.Words()
			return word(num * (den / own))
		},
		slice: func(v rational.Vector) []word {
			nums, own, _ := v.Words()
			values, factor := make([]word, len(nums)), den/own
			for k, num := range nums {
				values[k] = word(num * factor)
			}
			return values
		},
		vector: func(values []word) rational.Vector {
			nums := make([]int64, len(values))
			for k, value := range values {
				if value != 0 { // a sparse plan leaves most of its memory untouched
					nums[k] = int64(value)
				}
			}
			return rational.OverWord(nums, den)
		},
	}
}

// commonDenominator returns the least one for vectors that are all in words.
func commonDenominator(vectors ...rational.Vector) (int64, bool) {
	common := int64(1)
	for _, v := range vectors {
		_, den, ok := v.Words()
		if !ok {
			return 0, false
		}
		_, missing, _ := rational.New(common, den).Words()
		if bits.Len64(uint64(common))+bits.Len64(uint64(missing)) > safeBits {
			return 0, false
		}
		common *= missing
	}
	return common, true
}
