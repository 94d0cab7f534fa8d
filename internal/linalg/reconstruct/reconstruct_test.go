package reconstruct

import (
	"fmt"
	"math/big"
	"math/rand"
	"testing"
)

func power(bits int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(bits)) }

func random(rng *rand.Rand, bits int) *big.Int { return new(big.Int).Rand(rng, power(bits)) }

func schoolbook(m, x *big.Int, bits int) (r, t *big.Int) {
	before, r := new(big.Int).Set(m), new(big.Int).Set(x)
	tBefore, t := new(big.Int), big.NewInt(1)
	for r.BitLen() > bits {
		q, rest := new(big.Int).QuoRem(before, r, new(big.Int))
		before, r = r, rest
		tBefore, t = t, q.Sub(tBefore, q.Mul(q, t))
	}
	return r, t
}

func TestRemainderAgreesWithSchoolbook(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for trial := range 3000 {
		// Build the pair from its quotients, so that huge ones and runs of 1 occur.
		m, x := random(rng, rng.Intn(80)), new(big.Int)
		m.Add(m, big.NewInt(1))
		for length := 2 + rng.Intn(1<<(3+trial%11)); m.BitLen() < length || m.Cmp(x) == 0; {
			q := random(rng, []int{0, 0, 1, 3, 8, 70, 1000}[rng.Intn(1+trial%7)])
			q.Add(q, big.NewInt(1))
			m, x = q.Add(q.Mul(q, m), x), m
		}
		bits := rng.Intn(m.BitLen() + 1)
		r, cofactor := Remainder(m, x, bits)
		wantR, wantCofactor := schoolbook(m, x, bits)
		if wantR.Sign() == 0 && cofactor.CmpAbs(wantCofactor) == 0 {
			wantCofactor = cofactor // a last quotient q may be taken as q - 1 and then 1
		}
		if r.Cmp(wantR) != 0 || cofactor.Cmp(wantCofactor) != 0 {
			t.Fatalf("trial %d: got %v, %v, want %v, %v", trial, r, cofactor, wantR, wantCofactor)
		}
	}
}

func TestFractionsAreRecovered(t *testing.T) {
	rng := rand.New(rand.NewSource(2))
	for trial := range 300 {
		bits := 1 + rng.Intn(4000)
		num, den := random(rng, bits), random(rng, bits)
		want := new(big.Rat).SetFrac(num.Sub(num, power(bits-1)), den.SetBit(den, 0, 1))

		m := power(2*bits + 1)
		x := new(big.Int).ModInverse(want.Denom(), m)
		if n, d := Modular(x.Mul(x, want.Num()), m, bits); n.Cmp(want.Num()) != 0 || d.Cmp(want.Denom()) != 0 {
			t.Fatalf("trial %d: got %v/%v, want %v", trial, n, d, want)
		}

		const errorBits = 10
		point := 2*want.Denom().BitLen() + errorBits + Margin
		x.Lsh(want.Num(), uint(point)).Div(x, want.Denom()).Add(x, big.NewInt(rng.Int63n(2000)-1000))
		if d, ok := Denominator(x, point, errorBits); !ok || d.Cmp(want.Denom()) != 0 {
			t.Fatalf("trial %d: got the denominator %v, want that of %v", trial, d, want)
		}
		if _, ok := Denominator(random(rng, point+64), point+64, errorBits); ok {
			t.Fatalf("trial %d: random digits passed for a fraction", trial)
		}
	}
}

func BenchmarkRemainder(b *testing.B) {
	for _, bits := range []int{4_000, 80_000, 400_000} {
		m, x := power(bits), random(rand.New(rand.NewSource(3)), bits)
		b.Run(fmt.Sprint(bits), func(b *testing.B) {
			for b.Loop() {
				Remainder(m, x, bits/2)
			}
		})
	}
}
