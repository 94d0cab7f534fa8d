package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"time"
)

func productsSuite() suite {
	return suite{"products", "two factors and two objectives, 200 rows and 300 columns, beside one linear objective", nil, runProducts}
}

func runProducts(ctx context.Context, b *bench) error {
	const rows, columns, limit, most = 200, 300, time.Minute, 50
	for _, density := range []float64{0.1, 1} {
		random := rand.NewPCG(1, uint64(100*density))
		form := func(density float64) string {
			var terms []string
			for j := range columns {
				if draw := random.Uint64(); float64(draw>>32)/(1<<32) < density {
					terms = append(terms, fmt.Sprintf("%dx[%d]", 1+draw%20, j+1))
				}
			}
			return strings.Join(terms, " + ")
		}
		var constraints strings.Builder
		for range rows {
			fmt.Fprintf(&constraints, "%s <= %d\n", form(density), 500+random.Uint64()%500)
		}
		solve := func(objectives string) (measurement, error) {
			file, err := b.write("products.qtp", func(w io.Writer) error {
				_, err := fmt.Fprintf(w, "model M {\nvar x[1..%d] >= 0\n%s\n%s}\n", columns, objectives, &constraints)
				return err
			})
			if err != nil {
				return measurement{}, err
			}
			got, err := b.solve(ctx, limit, file)
			if err == nil && !got.timedOut && got.status != "optimal" {
				err = errors.New("qtp did not prove an optimum")
			}
			return got.measurement, err
		}
		first, second, third := form(1), form(1), form(1)
		plain, err := solve("maximize " + first)
		if err != nil {
			return err
		}
		printColumns("one objective")
		criteria := fmt.Sprintf("maximize %s\nmaximize %s", first, second)
		for _, c := range [][2]string{
			{"product, maximised", fmt.Sprintf("maximize (%s + 1)(%s + 2)", first, second)},
			{"product of any sign plus a term, minimised", fmt.Sprintf("minimize (%s - 500)(%s - 500) - 100(%s)", first, second, third)},
			{"frontier", criteria},
			{"best efficient point", criteria + "\namong efficient maximize " + third},
		} {
			ours, err := solve(c[1])
			if err != nil {
				return err
			}
			b.ratio(fmt.Sprintf("%s, %.0f%% full", c[0], 100*density), ours, plain, most)
		}
	}
	return nil
}
