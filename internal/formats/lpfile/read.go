// Package lpfile reads and writes the CPLEX LP format, with quadratic
// objectives and integers. Decimals are read exactly.
package lpfile

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/qtp-project/qtp/internal/diag"
	"github.com/qtp-project/qtp/internal/formats/exchange"
	"github.com/qtp-project/qtp/rational"
	"github.com/qtp-project/qtp/solvers/model"
)

// Read reads the text of a file, whose lines end in "\n". The name is for messages.
func Read(name, text string) (*model.Program, []string, error) {
	r := &reader{
		scanner: scanner{text: text, line: 1}, warnings: exchange.Warnings{File: name},
		index: map[string]int{}, labels: map[string]bool{},
	}
	r.program.Name = title(name, text)
	r.advance()
	r.advance()
	if fault := r.sections(); fault != nil {
		return nil, nil, fault
	}
	r.settleBounds()
	program := r.program
	return &program, r.warnings.Lines(), nil
}

type reader struct {
	scanner
	token, ahead token
	section      section
	warnings     exchange.Warnings

	program model.Program
	index   map[string]int
	stated  []statedBounds // by variable
	labels  map[string]bool
	merger  exchange.Merger
	terms   []model.Term // reused by each expression
}

type statedBounds struct{ lowerLine, upperLine, binaryLine int }

const titleComment = "Problem name:"

func title(name, text string) string {
	for line := range strings.Lines(text) {
		if !strings.HasPrefix(line, `\`) {
			break
		}
		if _, rest, ok := strings.Cut(line, titleComment); ok && strings.TrimSpace(rest) != "" {
			return strings.TrimSpace(rest)
		}
	}
	return exchange.Title(name)
}

func (r *reader) advance() { r.token, r.ahead = r.ahead, r.next() }

func (r *reader) fail(at token, mend, format string, args ...any) *diag.Error {
	start := strings.LastIndexByte(r.text[:at.offset], '\n') + 1
	line, _, _ := strings.Cut(r.text[start:], "\n")
	return &diag.Error{
		File: r.warnings.File, Line: at.line, Column: utf8.RuneCountInString(r.text[start:at.offset]) + 1,
		Text: line, Cause: fmt.Sprintf(format, args...), Mend: mend,
	}
}

func (r *reader) expected(what string) *diag.Error {
	switch {
	case r.token.kind == endOfText:
		return r.fail(r.token, "", "the file ends where %s should be", what)
	case r.token.is("->"):
		return r.fail(r.token, "", "indicator constraints (->) are not supported")
	}
	return r.fail(r.token, "", "expected %s, but found %.40q", what, r.token.text)
}

func (r *reader) sections() *diag.Error {
	for {
		opening := r.token
		next, length := r.heading()
		isObjective := next == minimizeSection || next == maximizeSection
		switch {
		case r.section == noSection && !isObjective:
			return r.expected("Minimize or Maximize")
		case r.section != noSection && isObjective:
			return r.fail(opening, "", "an LP file has one objective, and this is a second")
		case opening.kind == endOfText:
			return r.fail(opening, "if the file is whole, add End on a line of its own", "the file ends without End, so it may be cut short")
		case next == noSection:
			return r.expected("+, - or the next section on a line of its own")
		case next == otherSection:
			words := r.text[opening.offset : opening.offset+len(opening.text)]
			if length == 2 {
				words += " " + r.ahead.text
			}
			return r.fail(opening, "", "the section %q is not supported", words)
		case length == 1 && r.isVariable(opening.text):
			r.warnings.Add(opening.line, "%s is read as the start of a section, though a variable has that name", opening.text)
		}
		for range length {
			r.advance()
		}
		r.section = next
		if next == endSection {
			if r.token.kind != endOfText {
				r.warnings.Add(r.token.line, "the text after End is ignored")
			}
			return nil
		}
		if fault := r.body(); fault != nil {
			return fault
		}
	}
}

func (r *reader) body() *diag.Error {
	if r.section < boundSection && r.token.is(":") {
		r.advance()
	}
	if r.section < constraintSection {
		return r.objective()
	}
	for !r.atSectionEnd() {
		var fault *diag.Error
		switch r.section {
		case constraintSection:
			fault = r.constraint()
		case boundSection:
			fault = r.bound()
		case semiSection:
			fault = r.fail(r.token, "", "semi-continuous variables are not supported")
		case sosSection:
			fault = r.fail(r.token, "", "SOS constraints are not supported")
		default:
			fault = r.integer()
		}
		if fault != nil {
			return fault
		}
	}
	return nil
}

func (r *reader) isVariable(name string) bool {
	_, ok := r.index[name]
	return ok
}

// variable takes the current token, a word, as a variable.
func (r *reader) variable() int {
	t := r.token
	r.advance()
	j, ok := r.index[t.text]
	if ok {
		return j
	}
	if r.section > constraintSection {
		r.warnings.Add(t.line, "%.40s is in no constraint and not in the objective; it is read as a new variable", t.text)
	} else if stem := strings.TrimRight(t.text, "0123456789."); stem != t.text && strings.HasSuffix(stem, "/") || t.text[0] == '(' {
		r.warnings.Add(t.line, "%.40s is read as the name of a variable: the LP format has no division and no round brackets", t.text)
	}
	r.index[t.text] = len(r.stated)
	r.stated = exchange.Append(r.stated, statedBounds{})
	r.program.Variables = exchange.Append(r.program.Variables, model.Variable{Name: t.text, Lower: model.Limit{Finite: true}, Line: t.line})
	return len(r.stated) - 1
}

func (r *reader) atLabel() bool {
	return (r.token.kind == word || r.token.kind == numeral) && r.ahead.is(":")
}

func (r *reader) label() string {
	if !r.atLabel() {
		return ""
	}
	name := r.token.text
	r.advance()
	r.advance()
	return name
}

func (r *reader) objective() *diag.Error {
	if strings.EqualFold(r.token.text, "multi") && r.ahead.text == "-" && strings.EqualFold(r.third().text, "objectives") {
		return r.fail(r.token, "", "multi-objectives are not supported in an LP file")
	}
	r.label()
	e, fault := r.expression()
	if fault != nil {
		return fault
	}
	r.program.Objectives = []model.Objective{{
		Maximize: r.section == maximizeSection, Affine: e.Affine, Products: exchange.MergeProducts(e.products),
	}}
	return nil
}

func (r *reader) integer() *diag.Error {
	if r.token.kind != word {
		return r.expected("the name of a variable")
	}
	line := r.token.line
	j := r.variable()
	r.program.Variables[j].Integer = true
	if r.section == binarySection {
		r.stated[j].binaryLine = line
	}
	return nil
}

// settleBounds applies what depends on several sections.
func (r *reader) settleBounds() {
	one := rational.Int(1)
	for j, stated := range r.stated {
		v := &r.program.Variables[j]
		if stated.lowerLine == 0 && v.Upper.Finite && v.Upper.Value.Sign() < 0 {
			r.warnings.Add(stated.upperLine, "%.40s has a negative upper bound and keeps its lower bound 0, so no value fits; some readers drop the 0, as \"-inf <=\" before the name would", v.Name)
		}
		if stated.binaryLine == 0 {
			continue
		}
		if !v.Lower.Finite || v.Lower.Value.Sign() < 0 {
			v.Lower = model.Limit{Finite: true}
		}
		if !v.Upper.Finite || v.Upper.Value.Cmp(one) > 0 {
			v.Upper = model.LimitAt(one)
		}
		if !v.Lower.Value.IsZero() || !v.Upper.Value.Equal(one) {
			r.warnings.Add(stated.binaryLine, "the binary %.40s keeps its tighter bounds; some readers reset them to 0 and 1", v.Name)
		}
	}
}
