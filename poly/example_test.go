package poly_test

import (
	"context"
	"fmt"

	"github.com/qtp-project/qtp/poly"
	"github.com/qtp-project/qtp/rational"
)

func Example() {
	x := poly.Symbol("x")
	cost := x.Pow(2).Scale(rational.Int(3)).Sub(x)
	fmt.Println(cost, "has slope", cost.Diff("x"))

	unitCost, even, _ := cost.Div(context.Background(), x)
	fmt.Println(unitCost, even)

	dip, _ := cost.FindSign(context.Background(), -1, poly.Between(rational.Int(0), rational.Int(1)))
	fmt.Println("at", dip.Low, "it is", cost.At(dip.Low))
	// Output:
	// 3x^2 - x has slope 6x - 1
	// 3x - 1 true
	// at 1/6 it is -1/12
}
