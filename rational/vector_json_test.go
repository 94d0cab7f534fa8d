package rational

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

func TestAStoredVectorCannotSwell(t *testing.T) {
	long := "1" + strings.Repeat("0", 30_000)
	repeated := func(entry string) string { return strings.Repeat(entry+",", 30_000) + entry }
	var harmonic strings.Builder
	for k := range 60_000 {
		fmt.Fprintf(&harmonic, `"1/%d",`, k+1)
	}
	for name, c := range map[string]struct {
		text    string
		refused bool
	}{
		"many denominators":         {"[" + harmonic.String() + `"1"]`, true},
		"one long denominator":      {`["1/` + long + `",` + repeated(`"1"`) + "]", true},
		"a long shared denominator": {`{"denominator":"` + long + `","numerators":[` + repeated(`"1"`) + "]}", true},
		"zeros in a list":           {`["1/` + long + `",` + repeated(`"0"`) + "]", false},
		"zeros over a denominator":  {`{"denominator":"` + long + `","numerators":[` + repeated(`"0"`) + "]}", false},
		"a repeated denominator":    {"[" + repeated(`"1/`+long[:40]+`"`) + "]", false},
	} {
		var v Vector
		err := json.Unmarshal([]byte(c.text), &v)
		if (err != nil) != c.refused || c.refused && !strings.Contains(err.Error(), "limit of 256 MB") {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
}

func TestMalformedVectorsAreRefused(t *testing.T) {
	for _, text := range []string{
		`{"denominator":"0","numerators":["1"]}`, `{"denominator":"-2","numerators":["1"]}`, `{"numerators":["1"]}`,
		`{"denominator":"1/2","numerators":["1"]}`, `{"denominator":"2","numerators":["1/2"]}`,
		`{"denominator":"2","numerators":["1"],"scale":"3"}`, `["1/0"]`, `["1e9"]`, `[1]`, `[""]`, `"1"`,
	} {
		var v Vector
		if err := json.Unmarshal([]byte(text), &v); err == nil {
			t.Errorf("%s was read as %v", text, v.Rats())
		}
	}
}
