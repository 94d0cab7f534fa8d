// Package formatstest helps to test readers and writers.
package formatstest

import (
	"fmt"
	"strings"

	"github.com/qtp-project/qtp/solvers/model"
)

// Program spells out a program on one line: its objectives, its constraints and
// then its variables.
func Program(p *model.Program) string {
	sum := func(terms []model.Term) (text string) {
		for _, t := range terms {
			text += fmt.Sprintf(" %v*%s", t.Coefficient, p.VariableName(t.Variable))
		}
		return text
	}
	var parts []string
	for _, o := range p.Objectives {
		text := map[bool]string{false: "min", true: "max"}[o.Maximize] + sum(o.Terms)
		for _, q := range o.Products {
			text += fmt.Sprintf(" %v*%s*%s", q.Coefficient, p.VariableName(q.I), p.VariableName(q.J))
		}
		if !o.Constant.IsZero() {
			text += " " + o.Constant.String()
		}
		parts = append(parts, text)
	}
	for _, c := range p.Constraints {
		parts = append(parts, c.Name+":"+sum(c.Terms)+" "+interval(c.Lower, c.Upper))
	}
	for _, v := range p.Variables {
		parts = append(parts, v.Name+map[bool]string{true: " int"}[v.Integer]+" "+interval(v.Lower, v.Upper))
	}
	return strings.Join(parts, "; ")
}

func interval(lower, upper model.Limit) string {
	side := func(limit model.Limit) string {
		if limit.Finite {
			return limit.Value.String()
		}
		return ""
	}
	return "[" + side(lower) + "," + side(upper) + "]"
}

// Transport spells out a transport's numbers on one line: its cells row by row,
// with any limits, and then its supplies and demands.
func Transport(t *model.Transport) string {
	var text strings.Builder
	for cell := range len(t.Supply) * len(t.Demand) {
		if !t.HasRoute(cell) {
			text.WriteString("-")
		} else {
			text.WriteString(t.CellCost(cell).String())
			if lower, upper := t.CellLimits(cell); !lower.IsZero() || upper.Finite {
				text.WriteString(interval(model.LimitAt(lower), upper))
			}
		}
		if (cell+1)%len(t.Demand) == 0 {
			text.WriteString("; ")
		} else {
			text.WriteString(", ")
		}
	}
	return text.String() + fmt.Sprint(t.Supply, t.Demand)
}
