// Package text turns a file, as some editor, spreadsheet or PDF viewer saved
// it, into plain text and tokens. Every step keeps the line
// breaks, so that an offset in the result still gives a line of the file.
package text

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// wideEncoding returns the form of UTF-16 or UTF-32 that data starts in, or nil.
func wideEncoding(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"):
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case len(data) < 4:
		return nil
	case data[0] != 0 && data[1] == 0 && data[2] != 0 && data[3] == 0:
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	case data[0] == 0 && data[1] != 0 && data[2] == 0 && data[3] != 0:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	}
	return nil
}

// toUTF8 decodes data. Bytes that are not UTF-8 are taken as Windows-1252:
// code pages agree on ASCII, and the rest stands in titles and comments.
func toUTF8(data []byte) []byte {
	enc := wideEncoding(data)
	if enc == nil {
		if utf8.Valid(data) {
			return data
		}
		data = bytes.TrimPrefix(data, []byte("\ufeff"))
		enc = charmap.Windows1252
	}
	// These decoders replace what they cannot read, and never fail.
	decoded, _ := enc.NewDecoder().Bytes(data)
	return decoded
}

func isControl(r rune) bool {
	const endOfFile = 0x1a // DOS editors end a file with it
	return r < ' ' && !unicode.IsSpace(r) && r != endOfFile
}

// colourCode matches what a terminal's output holds besides its text.
var colourCode = Lazily("\x1b\\[[\\d;]*[mK]")

// IsText reports whether a file that starts with head is text, perhaps damaged:
// it has hardly any control characters, and is UTF-8 or else mostly ASCII.
func IsText(head []byte) bool {
	ascii, controls, all := 0, 0, 0
	for _, r := range string(toUTF8(head)) {
		if all++; isControl(r) && r != '\x1b' {
			controls++
		} else if r < utf8.RuneSelf || r >= '！' && r <= '～' {
			ascii++
		}
	}
	return 16*controls < all && (3*ascii > 2*all || utf8.Valid(head) || wideEncoding(head) != nil && 3*ascii > all) || all == 0
}

// Decode returns data as UTF-8 with "\n" for every line end, and with the
// typographer's spaces, dashes, quotes, digits and operators made ASCII. The
// result may share the memory of data, which must not change afterwards.
func Decode(data []byte) (string, error) {
	if !slices.ContainsFunc(data, func(c byte) bool { return c > '~' || c < ' ' && c != '\n' && c != '\t' }) {
		return unsafe.String(unsafe.SliceData(data), len(data)), nil
	}
	if data = toUTF8(data); bytes.IndexByte(data, '\x1b') >= 0 {
		data = colourCode().ReplaceAll(data, nil)
	}
	var out strings.Builder
	out.Grow(len(data))
	var previous rune
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		data = data[size:]
		switch {
		case isControl(r):
			return "", Source(out.String()).Errorf(Between(out.Len(), out.Len()), "byte %#02x is not text; for a packed table give --format packed", r)
		case r == '\n' && previous == '\r', r == '\r' && previous == '\r' && bytes.HasPrefix(data, []byte("\n")):
		case r >= ' ' && r <= '~' || r == '\t':
			out.WriteByte(byte(r))
		case isSuperscript(r) && !isSuperscript(previous):
			out.WriteString("^" + plain(r))
		default:
			out.WriteString(plain(r))
		}
		previous = r
	}
	return out.String(), nil
}

func isSuperscript(r rune) bool { return strings.ContainsRune("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", r) }

// plain returns the ASCII that a character stands for, or else the character.
func plain(r rune) string {
	switch r {
	case '\n', '\r', '\u0085', '\u2028', '\u2029':
		return "\n"
	case '−', '⁻':
		return "-"
	case '⊕', '⨁', '⊻':
		return "+"
	case '·', '⋅', '∙', '×', '∗', '∧':
		return "*"
	case '→', '↦', '⇒', '⟶':
		return "->"
	case '‘', '’', '“', '”', '„', '«', '»':
		return `"`
	case '、':
		return ","
	case '⟨', '【':
		return "["
	case '⟩', '】':
		return "]"
	}
	switch {
	case unicode.IsSpace(r), r < ' ':
		return " "
	case unicode.Is(unicode.Cf, r):
		return ""
	case unicode.Is(unicode.Pd, r):
		return "-"
	case r >= '─' && r <= '╿':
		return "|"
	}
	return norm.NFKC.String(string(r))
}
