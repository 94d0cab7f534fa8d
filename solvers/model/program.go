package model

import "github.com/qtp-project/qtp/rational"

// Program is a problem with linear constraints and linear or quadratic objectives.
type Program struct {
	Name        string
	Variables   []Variable
	Constraints []Constraint
	// Objectives has no entry for a question of feasibility, one as a rule, and
	// two linear ones for a bicriterion problem.
	Objectives []Objective
	// AmongEfficient, if set, is a linear objective to optimise over the
	// efficient points of the two objectives.
	AmongEfficient *Objective
}

// Variable is an unknown of a Program. It is free unless it has limits.
type Variable struct {
	Name         string
	Lower, Upper Limit
	Integer      bool
	Line         int // where it was declared, or 0
}

// Constraint keeps a sum of terms between limits, which are equal in an
// equation. No variable occurs twice.
type Constraint struct {
	Name         string // may be empty: see Program.ConstraintName
	Terms        []Term
	Lower, Upper Limit
	Line         int // where it was stated, or 0
}

// Objective is an affine function plus products of variables.
type Objective struct {
	Maximize bool
	Affine
	Products []Product // no pair occurs twice
	// Factors holds the two factors of an objective that was typed as their
	// product. It only says how to show the objective, which the other fields
	// state in full.
	Factors []Affine
}

// At returns the objective's value at a point.
func (o Objective) At(point []rational.Rat) rational.Rat {
	return o.Affine.At(point).Add(sumProducts(o.Products, point))
}

// Title returns the program's name.
func (p *Program) Title() string { return p.Name }

func (*Program) isProblem() {}

// Objective returns the objective whose value a result reports: AmongEfficient
// if it is set, else the first objective, else the constant 0.
func (p *Program) Objective() Objective {
	switch {
	case p.AmongEfficient != nil:
		return *p.AmongEfficient
	case len(p.Objectives) > 0:
		return p.Objectives[0]
	}
	return Objective{}
}

// HasIntegers reports whether any variable must be whole.
func (p *Program) HasIntegers() bool {
	for _, v := range p.Variables {
		if v.Integer {
			return true
		}
	}
	return false
}

// VariableName returns the name of variable j, or "x1" and so on if it has none.
func (p *Program) VariableName(j int) string { return nameOr(p.Variables[j].Name, "x", j) }

// ConstraintName returns the name of constraint i, or "#1" and so on if it has none.
func (p *Program) ConstraintName(i int) string { return nameOr(p.Constraints[i].Name, "#", i) }
