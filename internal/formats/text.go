package formats

import (
	"bytes"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// Encoding is the name of a character encoding.
type Encoding string

// The encodings that Decode tells apart.
const (
	UTF8        Encoding = "UTF-8"
	UTF16       Encoding = "UTF-16"
	Windows1252 Encoding = "Windows-1252"
)

// Text returns a file's content as UTF-8 with "\n" line ends and no byte-order
// mark. It takes ownership of data, which the caller must not use again: plain
// UTF-8 becomes the string without being copied.
func Text(data []byte) string {
	text, _ := Decode(data)
	return text
}

// Decode is Text that also names the encoding it found. Whatever is neither
// UTF-16 nor mostly UTF-8 is taken to be Windows-1252.
func Decode(data []byte) (string, Encoding) {
	encoding := UTF8
	if order, ok := utf16Order(data); ok {
		// The decoder replaces what it cannot read, and so never fails.
		data, _ = unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data)
		encoding = UTF16
	} else if data = bytes.TrimPrefix(data, []byte("\uFEFF")); !utf8.Valid(data) {
		data, encoding = decodeLegacy(data)
	}
	data = unifyLineEnds(bytes.TrimSuffix(data, []byte{dosEndOfFile}))
	return unsafe.String(unsafe.SliceData(data), len(data)), encoding
}

const dosEndOfFile = 0x1a

// decodeLegacy reads Windows-1252. In a text that is mostly UTF-8, it reads only the stray bytes so.
func decodeLegacy(data []byte) ([]byte, Encoding) {
	sequences, strays := 0, 0
	for rest := data; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if rest = rest[size:]; size > 1 {
			sequences++
		} else if r == utf8.RuneError {
			strays++
		}
	}
	encoding := Windows1252
	if sequences >= strays {
		encoding = UTF8
	}
	out := make([]byte, 0, len(data)+2*strays)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size == 1 || encoding == Windows1252 {
			r, size = charmap.Windows1252.DecodeByte(data[0]), 1
		}
		out, data = utf8.AppendRune(out, r), data[size:]
	}
	return out, encoding
}

// utf16Order goes by the byte-order mark, or else by the zero bytes that digits
// and punctuation leave at every other place.
func utf16Order(data []byte) (unicode.Endianness, bool) {
	const sample = 512
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}):
		return unicode.LittleEndian, true
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}):
		return unicode.BigEndian, true
	}
	head := data[:min(len(data), sample)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	many := len(head) / 8
	if zeros[1] > many && zeros[1] > 4*zeros[0] {
		return unicode.LittleEndian, true
	}
	return unicode.BigEndian, zeros[0] > many && zeros[0] > 4*zeros[1]
}

// unifyLineEnds turns CRLF and CR into LF, in place.
func unifyLineEnds(data []byte) []byte {
	at := bytes.IndexByte(data, '\r')
	if at < 0 {
		return data
	}
	out, rest := data[:at], data[at:]
	for len(rest) > 0 { // rest begins with CR
		rest = bytes.TrimPrefix(rest[1:], []byte{'\n'})
		out = append(out, '\n')
		end := bytes.IndexByte(rest, '\r')
		if end < 0 {
			end = len(rest)
		}
		out, rest = append(out, rest[:end]...), rest[end:]
	}
	return out
}
