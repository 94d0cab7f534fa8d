// Package sheet reads tables from CSV, TSV and xlsx files as people save them:
// whole transports, plain labelled tables, and plans. It never guesses silently.
// Each reader returns a line that says how the table was read, and where a file
// is ambiguous the error names the cell and the option that settles it.
package sheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qtp-project/qtp/internal/diag"
	"github.com/qtp-project/qtp/poly"
)

// Options settles what a file leaves open. An empty field leaves it to the file.
// Settings lists the values of each.
type Options struct {
	Sheet      string // a workbook's sheet, by name or number
	Delimiter  string // comma, semicolon, tab, pipe or space
	Decimal    string // point or comma
	Empty      string // no-route or zero: what an empty cell means
	Duplicates string // number: tell repeated labels apart as "A", "A (2)"
	Supply     string // first or last: the column of supplies
	Demand     string // first or last: the row of demands
	Sources    string // rows or columns: how the sources run
	Labels     string // both, rows, columns or none: which are labelled
	Layout     string // grid or routes

	// ParseCell, if set, reads a cell that is neither a number nor a plain sum
	// of powers, such as "(x - 3)^2".
	ParseCell func(text string) (poly.Poly, error)
	// AsArguments makes messages offer `decimal: "comma"` in place of `--decimal comma`.
	AsArguments bool
}

// Setting describes a field of Options, as a flag and as a named argument.
type Setting struct {
	Name   string
	Values []string // nil if it takes any text
	Help   string
}

// Settings lists what Options.Set takes.
func Settings() []Setting {
	return []Setting{
		{"sheet", nil, "the workbook's sheet, by name or number"},
		{"delimiter", []string{"comma", "semicolon", "tab", "pipe", "space"}, "what separates the cells"},
		{"decimal", []string{"point", "comma"}, "the decimal mark, which settles 1,234 and 1.234"},
		{"empty", []string{"no-route", "zero"}, "what an empty cell means"},
		{"duplicates", []string{"number"}, "keep a repeated label, as A and A (2)"},
		{"supply", []string{"first", "last"}, "the column that holds the supplies"},
		{"demand", []string{"first", "last"}, "the row that holds the demands"},
		{"sources", []string{"rows", "columns"}, "whether the sources are the rows or the columns"},
		{"labels", []string{"both", "rows", "columns", "none"}, "whether the rows and the columns have labels"},
		{"layout", []string{"grid", "routes"}, "a grid of cells, or a list with one route a line"},
	}
}

// fields returns the fields in the order of Settings.
func (o *Options) fields() []*string {
	return []*string{&o.Sheet, &o.Delimiter, &o.Decimal, &o.Empty, &o.Duplicates, &o.Supply, &o.Demand, &o.Sources, &o.Labels, &o.Layout}
}

// Set sets a field by the name that Settings gives it.
func (o *Options) Set(name, value string) error {
	var names []string
	for k, setting := range Settings() {
		if names = append(names, setting.Name); setting.Name != name {
			continue
		}
		if value != "" && setting.Values != nil && !slices.Contains(setting.Values, value) {
			return &diag.Error{Cause: fmt.Sprintf("%s cannot be %.40q", name, value), Mend: "choose from " + strings.Join(setting.Values, ", ")}
		}
		*o.fields()[k] = value
		return nil
	}
	return &diag.Error{Cause: fmt.Sprintf("a table has no option %.40q", name), Mend: "choose from " + strings.Join(names, ", ")}
}

func (o Options) validate() error {
	for k, setting := range Settings() {
		if err := o.Set(setting.Name, *o.fields()[k]); err != nil {
			return err
		}
	}
	return nil
}

// spell writes pairs of a name and a value as the user would type them.
func (o Options) spell(pairs ...string) string {
	var parts []string
	for ; len(pairs) > 0; pairs = pairs[2:] {
		switch name, value := pairs[0], pairs[1]; {
		case o.AsArguments:
			parts = append(parts, fmt.Sprintf("%s: %q", name, value))
		case strings.ContainsAny(value, " &()'$"):
			parts = append(parts, fmt.Sprintf("--%s %q", name, value))
		default:
			parts = append(parts, "--"+name+" "+value)
		}
	}
	if o.AsArguments {
		return strings.Join(parts, ", ")
	}
	return strings.Join(parts, " ")
}
