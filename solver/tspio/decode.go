package tspio

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"luciola/solver/tspio/internal/charset"
	"luciola/solver/tspio/internal/delimited"
)

// foreign has the formats that people try, and that are not read.
var foreign = []struct{ magic, what string }{
	{"\xd0\xcf\x11\xe0", "an .xls workbook, or one with a password; save it as .xlsx or CSV"},
	// The cities of a workbook never come this far.
	{"PK\x03\x04", "a workbook or a zip archive; save the tour as CSV"},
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

// decode returns a file as text with \n for line ends. A legacy code page that
// no option names is left as it is, for the readers that need it: see transcode.
func (s *source) decode(data []byte) string {
	for _, format := range foreign {
		if bytes.HasPrefix(data, []byte(format.magic)) {
			s.failf(whole, "this is %s", format.what)
		}
	}
	text, err := charset.Decode(data, s.Encoding)
	s.check(whole, err)
	text = strings.TrimRight(text, "\x00\x1a")
	text = strings.ReplaceAll(text, "\ufeff", "")
	if strings.Contains(text, "\r") {
		for _, lineEnd := range []string{"\r\r\n", "\r\n", "\r"} {
			text = strings.ReplaceAll(text, lineEnd, "\n")
		}
	}
	if strings.HasPrefix(text, "```") {
		// The fence of a block that was copied from Markdown.
		text = strings.TrimSuffix(strings.TrimRight(text[len(delimited.FirstLine(text)):], " \n"), "```")
	}
	if at := strings.IndexByte(text, 0); at >= 0 {
		s.failf(lineAt(text, at), "this is binary data; the formats are TSPLIB, CSV, text, xlsx and JSON")
	}
	if strings.TrimSpace(text) == "" {
		s.failf(whole, "the file is empty")
	}
	return text
}

// transcode returns text as UTF-8. It says which legacy encoding it took, or refuses if that is unclear.
func (s *source) transcode(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	mended, first, mostlyUTF8 := charset.Mend(text)
	line, name := lineAt(text, first), charset.Guess(text)
	switch {
	case mostlyUTF8:
		s.warnf(line, "some bytes of this UTF-8 text are not UTF-8, and are read as windows-1252")
		return mended
	case name == "":
		s.failf(line, "the text is not UTF-8, and its encoding is unclear; name it, as in %s",
			s.settings("encoding", "windows-1251"))
	}
	text, err := charset.Decode([]byte(text), name)
	s.check(whole, err)
	lines := strings.SplitN(text, "\n", line+1)
	s.warnf(line, "the text is not UTF-8, and reads as %s; to confirm that or name another encoding, give %s",
		quote(lines[min(line, len(lines))-1]), s.settings("encoding", name))
	return text
}

func lineAt(text string, offset int) int { return 1 + strings.Count(text[:offset], "\n") }
