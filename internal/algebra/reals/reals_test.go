package reals

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/qtp-project/qtp/internal/algebra/intpoly"
	"github.com/qtp-project/qtp/poly"
	"github.com/qtp-project/qtp/rational"
)

// calculate reads reverse Polish notation.
func calculate(ctx context.Context, text string) (*Real, error) {
	unary := map[string]func(*Real, context.Context) (*Real, error){"sqrt": (*Real).Sqrt, "exp": (*Real).Exp, "log": (*Real).Log}
	binary := map[string]func(*Real, context.Context, *Real) (*Real, error){
		"+": (*Real).Add, "-": (*Real).Sub, "*": (*Real).Mul, "/": (*Real).Div, "^": (*Real).Pow,
	}
	var stack []*Real
	for word := range strings.FieldsSeq(text) {
		var err error
		top := len(stack) - 1
		if f := unary[word]; f != nil {
			stack[top], err = f(stack[top], ctx)
		} else if f := binary[word]; f != nil {
			stack[top-1], err = f(stack[top-1], ctx, stack[top])
			stack = stack[:top]
		} else {
			var r rational.Rat
			r, err = rational.Parse(word)
			stack = append(stack, FromRat(r))
		}
		if err != nil {
			return nil, err
		}
	}
	return stack[0], nil
}

func must(t *testing.T, text string) *Real {
	t.Helper()
	x, err := calculate(t.Context(), text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return x
}

// The expected digits are those of Python's decimal module.
func TestDigits(t *testing.T) {
	for text, want := range map[string]string{
		"1 exp":         "2.71828182845904523536028747135266249775724709369995957496697",
		"2 log":         "0.69314718055994530941723212145817656807550013436025525412068",
		"-745 exp":      "2.82235073047193707635344008205978262082436306291017790263405e-324",
		"1 1e-40 + log": "9.9999999999999999999999999999999999999995e-41",
		"2 sqrt":        "1.41421356237309504880168872420969807856967187537694807317668",
		"10 0.3 ^":      "1.99526231496887960135245539673953555798627431540534609922991",
		"100000 exp":    "2.80666336042612317931838581857174270853636627056588654538744e43429",
		"1e-300 log":    "-690.775527898213705205397436405309262280330446588631892809998",
	} {
		got, err := must(t, text).Digits(t.Context(), 60)
		exact, _ := rational.Parse(got)
		if wanted, _ := rational.Parse(want); err != nil || !exact.Equal(wanted) || got[:40] != want[:40] {
			t.Errorf("%s = %s, %v; want %s", text, got, err, want)
		}
	}
	for text, tail := range map[string]string{"3 log": "774987894784612007174387522666", "-2.5 exp": "540459075822011240985313899607"} {
		if got, err := must(t, text).Digits(t.Context(), 3000); err != nil || !strings.HasSuffix(got, tail) {
			t.Errorf("%s does not end in %s (%v)", text, tail, err)
		}
	}
}

func TestAgainstFloats(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		a, b := float64(1+r.IntN(999))/8, float64(r.IntN(161)-80)/16
		x, y := strconv.FormatFloat(a, 'f', -1, 64)+" ", strconv.FormatFloat(b, 'f', -1, 64)+" "
		for text, want := range map[string]float64{
			x + y + "^":                        math.Pow(a, b),
			x + "log " + y + "exp *":           math.Log(a) * math.Exp(b),
			y + x + "sqrt 1 + /":               b / (math.Sqrt(a) + 1),
			x + "2 sqrt ^ " + y + "exp -1 / *": -math.Pow(a, math.Sqrt2) * math.Exp(b),
		} {
			digits, err := must(t, text).Digits(t.Context(), 20)
			if got, _ := strconv.ParseFloat(digits, 64); err != nil || math.Abs(got-want) > 1e-13*math.Abs(want) {
				t.Fatalf("%s = %s, %v; want %v", text, digits, err, want)
			}
		}
	}
}

func TestClosedForms(t *testing.T) {
	for text, want := range map[string]string{
		"8 sqrt": "2sqrt(2)", "1/2 sqrt": "sqrt(2)/2", "2 sqrt 2 ^": "2", "2 sqrt 3 sqrt *": "sqrt(6)",
		"2 5 sqrt 1 - /": "(1 + sqrt(5))/2", "-8 1/3 ^": "-2", "27/8 -2/3 ^": "4/9", "2 1/3 ^ 3 ^": "2",
		"2 log exp": "2", "0 exp 1 log +": "1", "1e60 1/5 ^": "1000000000000", "0 2 sqrt ^": "0",
		"1009 1009 * 1013 * sqrt 1013 sqrt -": "1008sqrt(1013)", "1009 1009 * 1013 * sqrt 1013 sqrt *": "1022117",
	} {
		if got, ok := must(t, text).ClosedForm(); !ok || got != want {
			t.Errorf("%s = %s, want %s", text, got, want)
		}
	}
}

func TestSigns(t *testing.T) {
	for text, want := range map[string]int{
		"3 8 sqrt + sqrt 1 2 sqrt + -":                      0,
		"2 1/3 ^ 4 1/3 ^ * 2 -":                             0,
		"2 1/3 ^ 4 1/3 ^ * 2 - 1e-3000 +":                   1,
		"2 5 sqrt + 1/3 ^ 2 5 sqrt - 1/3 ^ + 1 -":           0,
		"1 2 sqrt 3 sqrt + 1 + / 1 2 sqrt + 3 sqrt + * 1 -": 0,
		"1 exp 2 ^ 2 exp -":                                 0,
		"1e-500 exp 1 - 1e-500 -":                           1,
		"1 1 1e-100 exp - / 1e100 + 1/2 -":                  -1,
		"163 sqrt exp 350000 -":                             1,
	} {
		if got, err := must(t, text).Sign(t.Context()); err != nil || got != want {
			t.Errorf("the sign of %s is %d, %v; want %d", text, got, err, want)
		}
	}
	nearZero := must(t, "6 log 2 log - 3 log -")
	if _, err := nearZero.Sign(t.Context()); !errors.Is(err, ErrUndecided) {
		t.Errorf("an equality of logarithms gave %v", err)
	}
	if got, err := nearZero.Round(t.Context(), 5); err != nil || !got.IsZero() {
		t.Errorf("it rounds to %v, %v", got, err)
	}
}

func TestRoundsHalvesAwayFromZero(t *testing.T) {
	for text, want := range map[string]string{"2 1/3 ^ 4 1/3 ^ * 8 /": "3/10", "2 1/3 ^ 4 1/3 ^ * -8 /": "-3/10", "0 2 sqrt -": "-7/5"} {
		if got, err := must(t, text).Round(t.Context(), 1); err != nil || got.String() != want {
			t.Errorf("%s rounds to %v, %v; want %s", text, got, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, text := range []string{"-1 sqrt", "0 log", "-2 2 sqrt ^", "0 -1 ^", "1 2 1/3 ^ 4 1/3 ^ * 2 - /"} {
		if _, err := calculate(t.Context(), text); err == nil {
			t.Errorf("%s has a value", text)
		}
	}
	for _, text := range []string{"100 exp exp", "-1e30 exp", "2 sqrt 1000000000 ^", "3 1e30 ^"} {
		var limit *intpoly.LimitError
		if _, err := calculate(t.Context(), text); !errors.As(err, &limit) {
			t.Errorf("%s gave %v", text, err)
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := must(t, "2 log").Digits(ended, MaxDigits); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after the context ended", err)
	}
}

func inX(coefficients ...int64) poly.Poly {
	var rats []rational.Rat
	for _, c := range slices.Backward(coefficients) {
		rats = append(rats, rational.Int(c))
	}
	return poly.FromCoefficients("x", rats...)
}

func TestRootsInOrder(t *testing.T) {
	roots, err := Roots(t.Context(), inX(1, -1, -1).Mul(inX(3, -1, 0).Pow(2)).Mul(inX(1, 0, 0, 0, -4, 2)).Mul(inX(1, 0, 1)))
	var got []string
	for _, root := range roots {
		text, closed := root.ClosedForm()
		if !closed {
			text, _ = root.Digits(t.Context(), 6)
		}
		got = append(got, text)
	}
	if want := []string{"-1.51851", "(1 - sqrt(5))/2", "0", "1/3", "0.508499", "1.2436", "(1 + sqrt(5))/2"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestRootsAreExactZeros(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		c := []int64{1 + r.Int64N(4)}
		for range 1 + r.IntN(6) {
			c = append(c, r.Int64N(21)-10)
		}
		p := inX(c...)
		roots, err := Roots(t.Context(), p)
		changes := 0
		for k := int64(-200); k < 200; k++ {
			if p.At(rational.New(k, 16)).Sign()*p.At(rational.New(k+1, 16)).Sign() < 0 {
				changes++
			}
		}
		if err != nil || len(roots) < changes {
			t.Fatalf("%v has %d roots (%v) and changes sign %d times", p, len(roots), err, changes)
		}
		for _, root := range roots {
			value := fromInt(0)
			for _, coefficient := range c {
				value, _ = value.Mul(t.Context(), root)
				value, _ = value.Add(t.Context(), fromInt(coefficient))
			}
			if sign, err := value.Sign(t.Context()); err != nil || sign != 0 {
				t.Fatalf("%v has sign %d at its root (%v)", p, sign, err)
			}
		}
	}
}
