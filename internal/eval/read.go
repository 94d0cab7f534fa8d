package eval

import (
	"errors"

	"github.com/qtp-project/qtp/parser"
	"github.com/qtp-project/qtp/solvers/model"
)

func readBuiltin() Builtin {
	return Builtin{Name: "read", least: 1, most: 1, run: func(*Call) (Value, error) { return nil, errors.New("tables cannot be read") }}
}

func (e *evaluator) from(parser.Expr) (*model.Transport, error) {
	return nil, errors.New("tables cannot be read")
}
