package solvers

import (
	"context"
	"errors"
	"io"

	"github.com/qtp-project/qtp/internal/proof"
	"github.com/qtp-project/qtp/solvers/model"
)

// ErrRejected is wrapped by the error of Check for a certificate that does not
// prove its claim about the problem.
var ErrRejected = proof.ErrRejected

// WriteCertificate saves the proof, tied to the problem's content, in the format
// of docs/certificates.md. For a published method that is the sound solver's proof.
func (r *Result) WriteCertificate(w io.Writer) error {
	if r.Judgement != nil {
		return r.Judgement.Optimum.WriteCertificate(w)
	}
	if r.verified == nil {
		return errors.New("nothing was proven, so there is no certificate")
	}
	return r.verified.Write(w)
}

// Check reads a saved certificate and returns what it proves about the problem.
// It solves nothing, and it trusts nothing in the certificate.
//
// When the context ends, Check returns at once. A step that cannot be interrupted
// then finishes in the background and may still read the problem, so change only
// a copy of it afterwards.
func Check(ctx context.Context, problem model.Problem, certificate io.Reader) (result *Result, err error) {
	defer recoverInto(&err)
	if err := validate(problem); err != nil {
		return nil, err
	}
	verified, err := proof.CheckFile(ctx, problem, certificate)
	if err != nil {
		return nil, err
	}
	return &Result{Result: verified.Result(), Problem: problem, Checked: true, verified: verified}, nil
}
