package parser

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

type kind uint8

const (
	tokEnd kind = iota // of a statement; in the lexer, of the text
	tokNewline
	tokWrap // a line end inside a statement
	tokComment
	tokSemicolon
	tokOpenBrace
	tokCloseBrace

	// What an operand can end with.
	tokName
	tokNumber
	tokPlainList
	tokString
	tokTable
	tokSuperscript
	tokCloseRound
	tokCloseSquare

	tokKeyword // a name that opens or shapes a statement here
	tokOpenRound
	tokOpenSquare
	tokDot

	// After these, a statement goes on past the end of the line.
	tokComma
	tokColon
	tokAssign
	tokPlus
	tokMinus
	tokTimes
	tokDivide
	tokCaret
	tokRange
	tokEqual
	tokNotEqual
	tokLess
	tokAtMost
	tokGreater
	tokAtLeast
	tokTilde
	tokIn
	tokAnd
	tokOr
	tokNot
	tokFor
	tokIf
	tokThen
	tokElse
	tokWhere
)

func (k kind) endsOperand() bool { return tokName <= k && k <= tokCloseSquare }

func (k kind) wantsMore() bool { return k >= tokComma }

type token struct {
	start, end int32
	kind       kind
}

func (t token) span() Span { return Span{int(t.start), int(t.end)} }

// wordKind tells the words that are never names from those that may be.
func wordKind(word string) kind {
	switch word {
	case "in":
		return tokIn
	case "and":
		return tokAnd
	case "or":
		return tokOr
	case "not":
		return tokNot
	case "for":
		return tokFor
	case "if":
		return tokIf
	case "then":
		return tokThen
	case "else":
		return tokElse
	case "where":
		return tokWhere
	}
	return tokName
}

// signKind returns the token that one character makes, typed or pasted from a PDF.
func signKind(r rune) (kind, bool) {
	switch r {
	case '\n':
		return tokNewline, true
	case ';':
		return tokSemicolon, true
	case '{':
		return tokOpenBrace, true
	case '}':
		return tokCloseBrace, true
	case '(':
		return tokOpenRound, true
	case ')':
		return tokCloseRound, true
	case '[':
		return tokOpenSquare, true
	case ']':
		return tokCloseSquare, true
	case '.':
		return tokDot, true
	case ',':
		return tokComma, true
	case ':':
		return tokColon, true
	case '=':
		return tokAssign, true
	case '+':
		return tokPlus, true
	case '-', '−', '–', '—', '‐', '‑', '‒':
		return tokMinus, true
	case '*', '×', '·', '⋅', '∙', '∗':
		return tokTimes, true
	case '/', '÷', '⁄', '∕':
		return tokDivide, true
	case '^', 'ˆ':
		return tokCaret, true
	case '≠':
		return tokNotEqual, true
	case '<':
		return tokLess, true
	case '≤', '⩽', '≦':
		return tokAtMost, true
	case '>':
		return tokGreater, true
	case '≥', '⩾', '≧':
		return tokAtLeast, true
	case '~', '≈', '∼':
		return tokTilde, true
	case '∈':
		return tokIn, true
	case '∞':
		return tokName, true
	}
	return tokEnd, false
}

// pairKind returns the token that two characters make.
func pairKind(pair string) (kind, bool) {
	switch pair {
	case "**":
		return tokCaret, true
	case "..":
		return tokRange, true
	case "==":
		return tokEqual, true
	case "!=":
		return tokNotEqual, true
	case "<=":
		return tokAtMost, true
	case ">=":
		return tokAtLeast, true
	}
	return tokEnd, false
}

// comparisonOp returns the operator of a token that compares, or "".
func comparisonOp(k kind) Op {
	switch k {
	case tokEqual:
		return Equal
	case tokNotEqual:
		return NotEqual
	case tokLess:
		return Less
	case tokAtMost:
		return AtMost
	case tokGreater:
		return Greater
	case tokAtLeast:
		return AtLeast
	case tokTilde:
		return RoundsTo
	case tokIn:
		return ElementOf
	}
	return ""
}

func isDigit(c byte) bool { return c-'0' < 10 }

// isBlank includes the no-break and zero-width spaces, but not the end of a line.
func isBlank(r rune) bool {
	return r != '\n' && unicode.IsSpace(r) || r == '\u200b' || r == '\u2060' || r == '\ufeff' || r == '\u00ad'
}

func startsName(r rune) bool { return r == '_' || unicode.IsLetter(r) && r != 'ˆ' }

func continuesName(r rune) bool {
	return startsName(r) || '0' <= r && r <= '9' || '₀' <= r && r <= '₉' || r >= utf8.RuneSelf && unicode.IsMark(r)
}

func isSuperscript(r rune) bool { return strings.ContainsRune("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", r) }

// plain turns x₁ into x1, and the italic letters and ligatures of a PDF into plain ones.
func plain(word string) string {
	for i := range len(word) {
		if word[i] >= utf8.RuneSelf {
			if word == "∞" {
				return "inf"
			}
			return norm.NFKC.String(word)
		}
	}
	return word
}

// IsName reports whether a text can be used, as it is, to name a problem, a
// variable or a constraint.
func IsName(text string) bool {
	for i, r := range text {
		if !continuesName(r) || i == 0 && !startsName(r) {
			return false
		}
	}
	switch text {
	case "", "inf", "true", "false", "integer", "binary":
		return false
	}
	return wordKind(text) == tokName && !inModel.opens(text) && plain(text) == text
}

// Quote returns a text in quotes, as the language reads it back. The text must
// be on one line.
func Quote(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text) + `"`
}
