package lpfile

import "strings"

type section int

const (
	noSection section = iota
	minimizeSection
	maximizeSection
	constraintSection
	boundSection
	generalSection
	binarySection
	semiSection
	sosSection
	otherSection // one that is known and not supported
	endSection
)

// OpensObjective reports whether a word is one that opens an LP file.
func OpensObjective(word string) bool {
	s := keyword(word)
	return s == minimizeSection || s == maximizeSection
}

func keyword(word string) section {
	if len(word) > len("minimize") {
		return noSection
	}
	switch strings.ToLower(word) {
	case "min", "minimize", "minimise", "minimum":
		return minimizeSection
	case "max", "maximize", "maximise", "maximum":
		return maximizeSection
	case "st", "s.t.", "st.", "s.t":
		return constraintSection
	case "bound", "bounds":
		return boundSection
	case "gen", "general", "generals", "int", "integer", "integers":
		return generalSection
	case "bin", "binary", "binaries":
		return binarySection
	case "semi", "semis":
		return semiSection
	case "sos":
		return sosSection
	case "pwlobj", "pwl", "gencons":
		return otherSection
	case "end":
		return endSection
	}
	return noSection
}

func twoWordKeyword(first, second string) section {
	is := func(a, b string) bool { return strings.EqualFold(first, a) && strings.EqualFold(second, b) }
	switch {
	case is("subject", "to"), is("such", "that"), is("lazy", "constraints"):
		return constraintSection
	case is("general", "constraints"), is("user", "cuts"):
		return otherSection
	}
	return noSection
}

// heading returns the section that opens here, if any, and its length in tokens.
// A keyword counts only at the start of a line, and not where what follows shows
// it to be a name.
func (r *reader) heading() (section, int) {
	if r.token.kind != word {
		return noSection, 0
	}
	follows := !r.ahead.opensLine
	if follows && r.ahead.kind == word {
		if s := twoWordKeyword(r.token.text, r.ahead.text); s != noSection {
			return s, 2
		}
	}
	if !r.token.opensLine {
		return noSection, 0
	}
	s := keyword(r.token.text)
	switch {
	case s == noSection:
	case s == minimizeSection || s == maximizeSection:
		if r.section == noSection || !follows && !r.isVariable(r.token.text) {
			return s, 1
		}
	case !follows:
		return s, 1
	case s == semiSection && r.ahead.text == "-" && strings.EqualFold(r.third().text, "continuous"):
		return s, 3
	case s == constraintSection:
		if r.section < constraintSection {
			return s, 1
		}
	case r.ahead.kind == numeral, r.ahead.kind == word && !strings.EqualFold(r.ahead.text, "free"):
		return s, 1
	case s == boundSection && r.ahead.kind == sign && r.third().kind == numeral:
		return s, 1
	}
	return noSection, 0
}

// third returns the token after the next.
func (r *reader) third() token {
	s := r.scanner
	return s.next()
}

func (r *reader) atSectionEnd() bool {
	s, _ := r.heading()
	return s != noSection || r.token.kind == endOfText
}
