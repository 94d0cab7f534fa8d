// Package proof defines certificates and checks them in exact arithmetic.
//
// It is the only code that may call anything optimal, infeasible or unbounded,
// and it contains no solver: of this module it imports model, poly and rational
// alone. A certificate is untrusted input. docs/certificates.md gives the format.
package proof

import (
	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

// Certificate is a claim about a problem with its evidence. Exactly one kind of
// evidence is set.
type Certificate struct {
	// Status, Objective and Bound are the claim. Check derives all three from
	// the evidence and rejects a certificate that states others, so a solver may
	// leave them unset.
	Status    model.Status  `json:"status"`
	Objective *rational.Rat `json:"objective,omitempty"`
	Bound     *rational.Rat `json:"bound,omitempty"`

	// Evidence for a transport.
	Potentials *Potentials `json:"potentials,omitempty"`
	Flow       *Flow       `json:"flow,omitempty"`
	Cut        *Cut        `json:"cut,omitempty"`

	// Evidence for a program, or for a transport restated as one.
	Convex      *Convex      `json:"convex,omitempty"`
	Tree        *Tree        `json:"tree,omitempty"`
	Product     *Product     `json:"product,omitempty"`
	Bicriterion *Bicriterion `json:"bicriterion,omitempty"`
}

// Verified is a result that the checker has accepted. Only Check makes one.
type Verified struct {
	problem     model.Problem
	certificate Certificate
	result      model.Result
}

// Problem returns the problem that was checked.
func (v *Verified) Problem() model.Problem { return v.problem }

// Certificate returns the accepted certificate, with its claim filled in.
func (v *Verified) Certificate() Certificate { return v.certificate }

// Result returns what the certificate proves.
func (v *Verified) Result() model.Result { return v.result }
