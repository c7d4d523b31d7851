package tspio

import (
	"bytes"
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// foreign has the formats that people try, and that are not read.
var foreign = []struct{ magic, what string }{
	{"\xd0\xcf\x11\xe0", "an .xls workbook, or one with a password; save it as .xlsx or CSV"},
	{"\x93NUMPY", "a NumPy .npy file; write it with numpy.savetxt"},
	{"MATLAB 5.0 MAT", "a MATLAB .mat file; write it with writematrix"},
	{"MATLAB 7.3 MAT", "a MATLAB .mat file; write it with writematrix"},
	{"PAR1\x15", "a Parquet file; save it as CSV"},
	{"SQLite format 3", "an SQLite database; export the cities as CSV"},
	{"%PDF-", "a PDF; save the cities as CSV"},
	{`{\rtf`, "rich text; save it as plain text"},
	{"\x00\x00\x27\x0a", "a shapefile; export it as GeoJSON"},
	{"BZh91AY", "packed with bzip2; unpack it"},
	{"\xfd7zXZ", "packed with xz; unpack it"},
	{"\x28\xb5\x2f\xfd", "packed with zstd; unpack it"},
}

// marks are the byte-order marks. That of UTF-32 begins like that of UTF-16.
var marks = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

// decode returns a file as text with \n for line ends. A legacy code page that
// no option names is left as it is, for the readers that need it: see transcode.
func (s *source) decode(data []byte) (string, error) {
	for _, format := range foreign {
		if bytes.HasPrefix(data, []byte(format.magic)) {
			return "", s.errorf(whole, "this is %s", format.what)
		}
	}
	declared, err := s.declaredEncoding(data)
	if err == nil && declared != nil {
		data, err = declared.NewDecoder().Bytes(data)
	}
	if err != nil {
		return "", s.errorf(whole, "%w", err)
	}
	text := strings.TrimRight(string(data), "\x00\x1a")
	text = strings.ReplaceAll(text, "\ufeff", "")
	if strings.Contains(text, "\r") {
		for _, lineEnd := range []string{"\r\r\n", "\r\n", "\r"} {
			text = strings.ReplaceAll(text, lineEnd, "\n")
		}
	}
	if strings.HasPrefix(text, "```") {
		// The fence of a block that was copied from Markdown.
		text = strings.TrimSuffix(strings.TrimRight(text[len(firstLine(text)):], " \n"), "```")
	}
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", s.errorf(lineAt(text, at), "this is binary data, not text; the formats are TSPLIB, CSV, text, xlsx, JSON and GeoJSON")
	}
	if strings.TrimSpace(text) == "" {
		return "", s.errorf(whole, "the file is empty")
	}
	return text, nil
}

// declaredEncoding returns nil for UTF-8, and where nothing marks the encoding.
func (s *source) declaredEncoding(data []byte) (encoding.Encoding, error) {
	for _, m := range marks {
		if bytes.HasPrefix(data, []byte(m.mark)) {
			return m.encoding, nil
		}
	}
	if bytes.HasPrefix(data, []byte("\ufeff")) {
		return nil, nil
	}
	if s.Encoding != "" {
		return namedEncoding(s.Encoding)
	}
	// Digits in UTF-16 have a zero in every second byte.
	var zeros [2]int
	head := data[:min(len(data), 4096)]
	for k, b := range head {
		if b == 0 {
			zeros[k%2]++
		}
	}
	switch {
	case zeros[1] > len(head)/8 && zeros[0] <= zeros[1]/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), nil
	case zeros[0] > len(head)/8 && zeros[1] <= zeros[0]/4:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), nil
	default:
		return nil, nil
	}
}

func namedEncoding(name string) (encoding.Encoding, error) {
	name = strings.ToLower(name)
	if alias, ok := encodingAliases[name]; ok {
		name = alias
	}
	if dos, ok := dosEncodings[name]; ok {
		return dos, nil
	}
	named, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("unknown encoding %q; common ones are utf-8, windows-1252, windows-1250, windows-1251, gb18030, big5, shift_jis and macintosh", name)
	}
	return named, nil
}

// encodingAliases has the names that Python and Windows use, and the WHATWG does not.
var encodingAliases = map[string]string{
	"latin-1": "latin1", "utf-8-sig": "utf-8", "utf16": "utf-16", "mac-roman": "macintosh", "macroman": "macintosh",
	"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5",
}

var dosEncodings = map[string]encoding.Encoding{"cp437": charmap.CodePage437, "cp850": charmap.CodePage850}

func lineAt(text string, offset int) int { return 1 + strings.Count(text[:offset], "\n") }
