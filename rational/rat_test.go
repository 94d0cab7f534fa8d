package rational

import (
	"encoding/json"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

// awkward returns numbers that crowd around the edge of a machine word.
func awkward(random *rand.Rand) (Rat, *big.Rat) {
	integer := func() *big.Int {
		n := new(big.Int).Lsh(big.NewInt(random.Int64N(4)), []uint{0, 3, 31, 32, 61, 62, 63, 64, 130}[random.IntN(9)])
		n.Add(n, big.NewInt(random.Int64N(7)-3))
		if random.IntN(2) == 0 {
			n.Neg(n)
		}
		return n
	}
	num, den := integer(), integer()
	if den.Sign() == 0 {
		den.SetInt64(1)
	}
	return FromBig(num, den), new(big.Rat).SetFrac(num, den)
}

func TestArithmeticAgreesWithMathBig(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		r, bigR := awkward(random)
		s, bigS := awkward(random)
		same := func(op string, got Rat, want *big.Rat) {
			if got.String() != want.RatString() || !got.Equal(FromBig(want.Num(), want.Denom())) {
				t.Fatalf("%v %s %v = %v, want %v", r, op, s, got, want)
			}
		}
		same("+", r.Add(s), new(big.Rat).Add(bigR, bigS))
		same("-", r.Sub(s), new(big.Rat).Sub(bigR, bigS))
		same("*", r.Mul(s), new(big.Rat).Mul(bigR, bigS))
		same("floor", r.Floor(), new(big.Rat).SetInt(new(big.Int).Div(bigR.Num(), bigR.Denom())))
		if !s.IsZero() {
			same("/", r.Div(s), new(big.Rat).Quo(bigR, bigS))
		}
		if want, _ := bigR.Float64(); r.Cmp(s) != bigR.Cmp(bigS) || r.Float64() != want {
			t.Fatalf("%v and %v compare or convert wrongly", r, s)
		}
	}
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"0.1": "1/10", ".5": "1/2", "325.": "325", "1e-6": "1/1000000", "-14/6": "-7/3",
		"+1.5E+2": "150", "-9223372036854775808": Int(math.MinInt64).String(),
		strings.Repeat("73", 3000): strings.Repeat("73", 3000),
	} {
		if got, err := Parse(text); err != nil || got.String() != want {
			t.Errorf("Parse(%.20q) = %.20v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", ".", "1e", "1/0", "--1", "1.2.3", "1e999999999", "1e99999999999999999999", "0x10"} {
		if got, err := Parse(text); err == nil {
			t.Errorf("Parse(%q) = %v, want an error", text, got)
		}
	}
}

func TestDecimals(t *testing.T) {
	finite, _ := New(-1, 3125).FiniteDecimal()
	for _, c := range [][2]string{
		{New(50, 3).Decimal(2), "16.67"}, {New(-1, 1000).Decimal(2), "0.00"}, {New(-5, 2).Round(0).String(), "-3"},
		{New(2, 3).Digits(4), "0.6667"}, {New(9999, 1000).Digits(3), "10"}, {New(1, 3e9).Digits(2), "3.3e-10"},
		{Int(123456).Digits(3), "1.23e5"}, {New(999, 1000).Digits(3), "0.999"}, {finite, "-0.00032"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
	if text, ok := New(1, 6).FiniteDecimal(); ok {
		t.Errorf("1/6 has no finite decimal, got %s", text)
	}
}

func TestVectorKeepsItsValuesInEveryForm(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		values := make([]Rat, random.IntN(6))
		for i := range values {
			values[i] = New(random.Int64N(200)-100, 1+random.Int64N(100))
			if random.IntN(5) == 0 {
				values[i], _ = awkward(random)
			}
		}
		plain := VectorOf(values...)
		for _, v := range []Vector{plain, OverBig(plain.Bigs())} {
			data, err := json.Marshal(v)
			var back Vector
			if err != nil || json.Unmarshal(data, &back) != nil || back.Len() != len(values) {
				t.Fatalf("%v does not survive JSON: %s", values, data)
			}
			for i, want := range values {
				if !v.At(i).Equal(want) || !back.At(i).Equal(want) || v.Sign(i) != want.Sign() {
					t.Fatalf("entry %d of %v is %v", i, values, v.At(i))
				}
			}
		}
	}
}
