package solvers_test

import (
	"encoding/json"
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/qtp-project/qtp/internal/proof"
	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

// mutations returns the JSON value with one change, in every way: a leaf altered,
// a part made null, or a field or an element dropped, repeated or moved.
func mutations(value any) []any {
	changed := []any{nil}
	switch v := value.(type) {
	case bool:
		changed = append(changed, !v)
	case float64:
		changed = append(changed, v+1, v-1, -v, 0, -1, 1000, math.MaxInt32, int64(math.MaxInt64), int64(math.MinInt64))
	case string:
		r, err := rational.Parse(v)
		if err != nil {
			return append(changed, "", "demand", "supply", "bounds", "fraction")
		}
		two := rational.Int(2)
		changed = append(changed, "0", r.Neg(), r.Mul(two))
		for _, step := range []rational.Rat{rational.Int(1), two.Inv(), two.Pow(-70), two.Pow(63), two.Pow(64), two.Pow(1100)} {
			changed = append(changed, r.Add(step), r.Sub(step))
		}
	case []any:
		changed = append(changed, []any{})
		for k, element := range v {
			without := slices.Delete(slices.Clone(v), k, k+1)
			changed = append(changed, without, slices.Insert(slices.Clone(v), k, element), append(slices.Clone(without), element))
			for _, other := range mutations(element) {
				changed = append(changed, slices.Insert(slices.Clone(without), k, other))
			}
		}
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(v)) {
			without := maps.Clone(v)
			delete(without, key)
			changed = append(changed, without)
			for _, other := range mutations(v[key]) {
				with := maps.Clone(v)
				with[key] = other
				changed = append(changed, with)
			}
		}
	}
	return changed
}

func TestAlteredCertificatesProveNothingFalse(t *testing.T) {
	outcomes := map[bool]int{}
	for _, s := range savedCertificates(t) {
		var value any
		if err := json.Unmarshal(s.unclaimed(), &value); err != nil {
			t.Fatal(err)
		}
		for _, changed := range mutations(value) {
			text, err := json.Marshal(changed)
			if err != nil {
				t.Fatal(err)
			}
			accepted, err := s.checkText(t.Context(), text)
			if err != nil {
				t.Errorf("%s: %v, in %s", s.name, err, text)
			}
			outcomes[accepted]++
		}
	}
	requireBothOutcomes(t, outcomes)
}

func TestCertificatesProveNothingFalseOfOtherProblems(t *testing.T) {
	outcomes, all := map[bool]int{}, savedCertificates(t)
	var evidence []proof.Certificate
	for _, s := range all {
		evidence = append(evidence, decoded(t, s.unclaimed()))
	}
	for _, s := range all {
		problems := []model.Problem{s.problem}
		if s.transport != nil {
			problems = append(problems, nearTransports(s.transport)...)
		} else {
			problems = append(problems, nearPrograms(s.program)...)
		}
		for _, problem := range slices.DeleteFunc(problems, func(p model.Problem) bool { return p.Validate() != nil }) {
			known := truthOf(problem)
			for k, c := range evidence {
				accepted, err := known.judge(proof.Check(t.Context(), problem, c))
				if outcomes[accepted]++; err != nil {
					t.Errorf("%s on a problem near %s: %v, for %+v", all[k].name, s.name, err, problem)
				}
			}
		}
	}
	requireBothOutcomes(t, outcomes)
}

func requireBothOutcomes(t *testing.T, outcomes map[bool]int) {
	t.Helper()
	t.Logf("%d were accepted and %d rejected", outcomes[true], outcomes[false])
	if min(outcomes[true], outcomes[false]) < 500 {
		t.Error("too few were accepted, or rejected, to test much")
	}
}

func nudges() []rational.Rat {
	return []rational.Rat{rational.Int(1), rational.Int(-1), rational.New(1, 2), rational.Int(-3)}
}

func nearTransports(t *model.Transport) (near []model.Problem) {
	add := func(change func(*model.Transport)) {
		u := *t
		u.Supply, u.Demand, u.Cost = slices.Clone(t.Supply), slices.Clone(t.Demand), slices.Clone(t.Cost)
		change(&u)
		near = append(near, &u)
	}
	cells := len(t.Supply) * len(t.Demand)
	// nudged first fills an empty vector with a number.
	nudged := func(v rational.Vector, fill int64, cell int, by rational.Rat) rational.Vector {
		values := v.Rats()
		if len(values) == 0 {
			values = slices.Repeat([]rational.Rat{rational.Int(fill)}, cells)
		}
		values[cell] = values[cell].Add(by)
		return rational.VectorOf(values...)
	}
	add(func(u *model.Transport) { u.Integer = !u.Integer })
	add(func(u *model.Transport) { u.Maximize = !u.Maximize })
	add(func(u *model.Transport) { u.AllowShortage = !u.AllowShortage })
	add(func(u *model.Transport) { u.NoRoute = nil })
	add(func(u *model.Transport) { u.Coupling = nil })
	add(func(u *model.Transport) { u.Lower = rational.Vector{} })
	add(func(u *model.Transport) { u.Upper = rational.Vector{} })
	for cell := range cells {
		marks := make([]bool, cells)
		marks[cell] = true
		add(func(u *model.Transport) { u.NoRoute = marks })
		add(func(u *model.Transport) { u.NoUpper = marks })
	}
	for _, by := range nudges() {
		for i := range t.Supply {
			add(func(u *model.Transport) { u.Supply[i] = u.Supply[i].Add(by) })
		}
		for j := range t.Demand {
			add(func(u *model.Transport) { u.Demand[j] = u.Demand[j].Add(by) })
		}
		for cell := range cells {
			add(func(u *model.Transport) { u.Lower = nudged(u.Lower, 0, cell, by) })
			add(func(u *model.Transport) { u.Upper = nudged(u.Upper, 3, cell, by) })
			add(func(u *model.Transport) { u.Coupling = []model.Product{{J: cell, Coefficient: by}} })
			add(func(u *model.Transport) { u.Cost = append(u.Cost, nudged(rational.Vector{}, 0, cell, by)) })
			for k := range t.Cost {
				add(func(u *model.Transport) { u.Cost[k] = nudged(u.Cost[k], 0, cell, by) })
			}
		}
	}
	return near
}

// programParts is a copy of a program, and the places in it that can be changed.
type programParts struct {
	*model.Program
	numbers []*rational.Rat
	flags   []*bool
}

func partsOf(p *model.Program) programParts {
	q := programParts{Program: &model.Program{
		Variables: slices.Clone(p.Variables), Constraints: slices.Clone(p.Constraints), Objectives: slices.Clone(p.Objectives),
	}}
	limits := func(lower, upper *model.Limit) {
		q.numbers, q.flags = append(q.numbers, &lower.Value, &upper.Value), append(q.flags, &lower.Finite, &upper.Finite)
	}
	terms := func(terms *[]model.Term) {
		*terms = slices.Clone(*terms)
		for k := range *terms {
			q.numbers = append(q.numbers, &(*terms)[k].Coefficient)
		}
	}
	objective := func(o *model.Objective) {
		terms(&o.Terms)
		q.numbers, q.flags, o.Products = append(q.numbers, &o.Constant), append(q.flags, &o.Maximize), slices.Clone(o.Products)
		for k := range o.Products {
			q.numbers = append(q.numbers, &o.Products[k].Coefficient)
		}
	}
	for j := range q.Variables {
		limits(&q.Variables[j].Lower, &q.Variables[j].Upper)
		q.flags = append(q.flags, &q.Variables[j].Integer)
	}
	for i := range q.Constraints {
		limits(&q.Constraints[i].Lower, &q.Constraints[i].Upper)
		terms(&q.Constraints[i].Terms)
	}
	for k := range q.Objectives {
		objective(&q.Objectives[k])
	}
	if p.AmongEfficient != nil {
		q.AmongEfficient = new(*p.AmongEfficient)
		objective(q.AmongEfficient)
	}
	return q
}

func nearPrograms(p *model.Program) (near []model.Problem) {
	beyondBruteForce := func(v model.Variable) bool { return v.Integer && (!v.Lower.Finite || !v.Upper.Finite) }
	add := func(change func(programParts)) {
		q := partsOf(p)
		if change(q); !slices.ContainsFunc(q.Variables, beyondBruteForce) {
			near = append(near, q.Program)
		}
	}
	parts := partsOf(p)
	for k := range parts.flags {
		add(func(q programParts) { *q.flags[k] = !*q.flags[k] })
	}
	for _, by := range nudges() {
		for k := range parts.numbers {
			add(func(q programParts) { *q.numbers[k] = q.numbers[k].Add(by) })
		}
		for j := range p.Variables {
			add(func(q programParts) {
				q.Objectives[0].Products = append(q.Objectives[0].Products, model.Product{J: j, Coefficient: by})
			})
		}
	}
	return near
}
