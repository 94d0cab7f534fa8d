package parser

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/qtp-project/qtp/rational"
)

func layouts(t testing.TB) []txtar.File {
	archive, err := txtar.ParseFile("testdata/layout.txtar")
	if err != nil {
		t.Fatal(err)
	}
	return archive.Files
}

func TestFormat(t *testing.T) {
	files := layouts(t)
	for i := 0; i < len(files); i += 2 {
		got, err := Format(files[i].Name, string(files[i].Data))
		if want := string(files[i+1].Data); err != nil || got != want {
			t.Errorf("%s: error %v, got\n%s\nwant\n%s", files[i].Name, err, got, want)
		}
	}
}

// FuzzParse holds that any text is parsed or refused with a place, and that
// formatting keeps the tree and the comments, and is idempotent.
func FuzzParse(f *testing.F) {
	for _, file := range layouts(f) {
		f.Add(string(file.Data))
	}
	for _, fault := range faults() {
		f.Add(fault.text)
	}
	cases, _ := filepath.Glob("../dsl/testdata/cases/*.qtp")
	for _, path := range cases {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text))
	}
	f.Fuzz(checkFormat)
}

// TestFormatOfRandomTokens reaches odd neighbours far sooner than changing bytes does.
func TestFormatOfRandomTokens(t *testing.T) {
	operands := []string{"1", "2.", ".5", "1e3", "x", "e", "e1", "f(x)", "(x)", "[1, 2]", "[ x ]", "[" + strings.Repeat("-1.x^2+-x ,", 16) + "2]", "a.b", "\"s\"", "'s'", "∞", "x²", "\n|  |a|\n|b|c|\n", "| |a|\n#c\n|b|c| "}
	joints := []string{"", "", " ", "+", "-", "−", "*", "**", "/", "^", "..", ".", ",", ":", "=", "==", "<", ">=", "~", ";", "\n", "\n\n", " #c\n", " in ", " not ", "(", ")"}
	frames := []string{"%s", "%s", "claim %s", "y=%s", "[%s]", "model M{maximize %s}", "model M\n{subject to%s<=1\n}", "model M{var x>=%s}", "transport P{cost %s}", "transport P{from %s}", "transport P{%s}"}
	random := rand.New(rand.NewPCG(3, 4))
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	for range 1500 {
		text := pick("", "", "", "-", "\n") + pick(operands...)
		for range random.IntN(3) {
			text += pick("", " ") + pick(joints...) + pick("", "", " ", "-") + pick(operands...)
		}
		checkFormat(t, fmt.Sprintf(pick(frames...), text))
	}
}

func checkFormat(t *testing.T, text string) {
	Incomplete(text)
	file, err := Parse("f", text)
	if err != nil {
		var fault *Error
		if !errors.As(err, &fault) || fault.Line < 1 || fault.Long() == "" {
			t.Fatalf("an error with no place: %v", err)
		}
		return
	}
	formatted, err := Format("f", text)
	if err != nil {
		t.Fatal(err)
	}
	again, err := Parse("f", formatted)
	if err != nil {
		t.Fatalf("%q does not parse: %v", formatted, err)
	}
	if before, after := tree(file), tree(again); before != after {
		t.Fatalf("%q changed meaning:\n%s\n%s", formatted, before, after)
	}
	if strings.Count(text, "#") != strings.Count(formatted, "#") {
		t.Fatalf("%q lost a comment", formatted)
	}
	if twice, _ := Format("f", formatted); twice != formatted {
		t.Fatalf("%q became %q", formatted, twice)
	}
}

// tree writes a file's syntax without its positions.
func tree(file *File) string {
	var out strings.Builder
	var walk func(v reflect.Value)
	walk = func(v reflect.Value) {
		switch node := v.Interface().(type) {
		case Span, Place:
			return
		case rational.Rat:
			fmt.Fprint(&out, node, " ")
			return
		case Link:
			fmt.Fprintf(&out, "%q ", node.Op)
			walk(reflect.ValueOf(node.X))
			return
		case PlainList:
			// Blanks decide whether a list is one token, so compare it as an ordinary one.
			list, _ := Parse("", "[\n"+file.Source.Slice(node.Span)[1:])
			walk(reflect.ValueOf(list.Statements[0].(*Print).Value))
			return
		case Table:
			for _, row := range node.Rows {
				for _, cell := range file.Source.Cells(row) {
					fmt.Fprintf(&out, "%q", file.Source.Label(cell))
				}
				out.WriteString(";")
			}
			return
		}
		switch v.Kind() {
		case reflect.Pointer, reflect.Interface:
			if v.IsNil() {
				out.WriteString("- ")
			} else {
				walk(v.Elem())
			}
		case reflect.Slice:
			for i := range v.Len() {
				walk(v.Index(i))
			}
			out.WriteString(". ")
		case reflect.Struct:
			out.WriteString(v.Type().Name() + "(")
			for i := range v.NumField() {
				walk(v.Field(i))
			}
			out.WriteString(")")
		default:
			fmt.Fprintf(&out, "%#v ", v.Interface())
		}
	}
	walk(reflect.ValueOf(file.Statements))
	return out.String()
}
