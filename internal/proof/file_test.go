package proof

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

// endingReader ends a context as it returns the last of its text.
type endingReader struct {
	text *strings.Reader
	end  context.CancelFunc
}

func (r endingReader) Read(p []byte) (int, error) {
	n, err := r.text.Read(p)
	if err != nil {
		r.end()
	}
	return n, err
}

func TestReadingACertificateNoticesTheContext(t *testing.T) {
	// The text is no certificate, so a reader that went on would say that instead.
	text := `{"format":"` + strings.Repeat("x", 4<<20) + `"}`
	ctx, end := context.WithCancel(t.Context())
	defer end()
	for _, r := range []io.Reader{endingReader{strings.NewReader(text), end}, strings.NewReader("")} {
		if _, err := CheckFile(ctx, &model.Program{}, r); !errors.Is(err, context.Canceled) {
			t.Errorf("the error is %v", err)
		}
	}
}

func TestACheckThatIsStuckOrPanicsCannotHoldItsCaller(t *testing.T) {
	ctx, end := context.WithCancel(t.Context())
	defer end()
	_, err := awaitCheck(ctx, func() (*Verified, error) {
		end()
		<-t.Context().Done()
		return &Verified{}, nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("a stuck check gave the error %v", err)
	}
	if verified, err := awaitCheck(t.Context(), func() (*Verified, error) { panic("lost") }); verified != nil || err == nil {
		t.Errorf("a panic gave %v and the error %v", verified, err)
	}
}

func TestTheHessianCannotFillWithoutEnd(t *testing.T) {
	const n, room = 40, 100
	one := rational.Int(1)
	sum := model.Constraint{Lower: model.LimitAt(one), Upper: model.LimitAt(one)}
	var squares model.Objective
	for j := range n {
		sum.Terms = append(sum.Terms, model.Term{Variable: j, Coefficient: one})
		squares.Products = append(squares.Products, model.Product{I: j, J: j, Coefficient: one})
	}
	p := &model.Program{Variables: make([]model.Variable, n), Constraints: []model.Constraint{sum}, Objectives: []model.Objective{squares}}
	for name, fill := range map[string]func(*Hessian) error{
		"a penalty":    func(h *Hessian) error { return h.penalise(t.Context(), p, rational.VectorOf(one)) },
		"substitution": func(h *Hessian) error { return h.restrict(t.Context(), p) },
	} {
		h, err := new(Convexity).Hessian(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		h.room = room
		if err := fill(h); err == nil || !strings.Contains(err.Error(), "limit") || h.room < -n {
			t.Errorf("%s left room for %d entries, with the error %v", name, h.room, err)
		}
		for j := range n {
			h.remove(j)
		}
		if h.room != room {
			t.Errorf("after %s, an empty matrix has room for %d entries", name, h.room)
		}
	}
}
