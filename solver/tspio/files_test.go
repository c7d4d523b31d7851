package tspio_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func encoded(e encoding.Encoding, text string) string { return must(e.NewEncoder().String(text)) }

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	must(w.Write([]byte(text)))
	must(0, w.Close())
	return out.String()
}

func TestEncodings(t *testing.T) {
	one := func(e encoding.Encoding, name, warning string) reading {
		return reading{name: name, file: encoded(e, "name,x,y\r\n"+name+",1,2\r\n"), want: "euclidean '" + name + "'[1 2]", warning: warning}
	}
	cyrillic := one(charmap.Windows1251, "Тверь", "")
	unclear := reading{name: "unclear", file: cyrillic.file, want: "error: line 2: the text is not UTF-8"}
	cyrillic.options.Encoding = "cp1251"
	packed := gzipped("0,0\n1.5,-2\n3,4.25\n")
	runAll(t, []reading{
		one(unicode.UTF8BOM, "Köln", ""),
		one(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "西安", ""),
		one(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "Köln", ""),
		one(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "一宫", ""),
		one(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "Köln", ""),
		one(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "Köln", ""),
		one(charmap.Windows1252, "München", "windows-1252"),
		one(charmap.Windows1252, "Conceição", "windows-1252"),
		one(charmap.Windows1252, "Évry", "windows-1252"),
		one(charmap.Windows1252, "Groß Köris", "windows-1252"),
		one(simplifiedchinese.GB18030, "乌鲁木齐", "gb18030"),
		one(simplifiedchinese.GB18030, "A区", "gb18030"),
		one(simplifiedchinese.GB18030, "深圳", "gb18030"),
		cyrillic, unclear,
		{name: "Cyrillic in pairs", file: encoded(charmap.Windows1251, "Москва,1,2"), want: "error: encoding"},
		{name: "two programs", file: "Görlitz-Süd,1,2\nK\xf6ln,3,4", want: "euclidean 'Görlitz-Süd'[1 2] 'Köln'[3 4]", warning: "line 2"},
		{name: "unknown", file: "1,2", options: options{Encoding: "klingon"}, want: "error: unknown encoding"},
		{name: "gzip", file: packed, want: plain},
		{name: "gzip cut short", file: packed[:len(packed)-5], want: "error: cut short"},
		{name: "xls", file: "\xd0\xcf\x11\xe0\xa1\xb1", want: "error: save it as .xlsx"},
		{name: "binary", file: "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", want: "error: binary"},
		{name: "web page", file: "<!DOCTYPE html>\n<html><body>404</body></html>", want: "error: HTML"},
	})
}

// workbook takes sheets as their names and rows, and puts each at B2.
func workbook(sheets ...any) string {
	book := excelize.NewFile()
	rounded := must(book.NewStyle(&excelize.Style{NumFmt: 1}))
	for k := 0; k < len(sheets); k += 2 {
		name := sheets[k].(string)
		must(book.NewSheet(name))
		for i, row := range sheets[k+1].([][]any) {
			must(0, book.SetSheetRow(name, must(excelize.CoordinatesToCellName(2, i+2)), &row))
		}
		must(0, book.SetCellStyle(name, "B2", "E9", rounded))
	}
	return must(book.WriteToBuffer()).String()
}

// withCells returns a workbook of one city, and a row of cells as XML.
func withCells(cells string) string {
	const sheet = "xl/worksheets/sheet1.xml"
	empty := must(excelize.NewFile().WriteToBuffer()).Bytes()
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, member := range must(zip.NewReader(bytes.NewReader(empty), int64(len(empty)))).File {
		if member.Name != sheet {
			must(0, w.Copy(member))
		}
	}
	must(must(w.Create(sheet)).Write([]byte(`<worksheet><sheetData><row r="2"><c r="A2"><v>5</v></c><c r="B2"><v>6</v></c></row>` +
		`<row r="3">` + cells + `</row></sheetData></worksheet>`)))
	must(0, w.Close())
	return out.String()
}

// withFormula gives a workbook a formula that was never calculated.
func withFormula(file string) string {
	book := must(excelize.OpenReader(bytes.NewReader([]byte(file))))
	must(0, book.SetCellFormula("Roads", "G5", "1+1"))
	return must(book.WriteToBuffer()).String()
}

func archive(header zip.FileHeader) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	must(w.CreateRaw(&header))
	must(0, w.Close())
	return out.String()
}

func TestWorkbooks(t *testing.T) {
	cities := [][]any{{"Trip"}, {}, {"Name", "X", "Y"}, {"a", 0, 0}, {"b", "1,5", -2}, {" c ", 3, 4.25}}
	distances := [][]any{{nil, "A", "B", "C"}, {"A", 0, 5, 6}, {"B", 5, 0, 7.5}, {"C", 6, 7.5, 0}}
	both := workbook("Cities", cities, "Roads", distances)
	runAll(t, []reading{
		{name: "points", file: workbook("Notes", [][]any{{"read me"}}, "Cities", cities), want: named},
		{name: "stored beside typed", file: workbook("S", [][]any{{"x", "y"}, {1.234, "2,5"}}), want: "euclidean 1[1.234 2.5]"},
		{name: "lines pasted whole", file: workbook("S", [][]any{{"x,y"}, {"0,0"}, {"1.5,-2"}, {"3,4.25"}}), want: plain},
		{name: "pandas array", file: workbook("S", [][]any{{0, 1}, {0.5, 1.5}, {2.5, 3.5}}), want: "euclidean 1[0.5 1.5] 2[2.5 3.5]", warning: "read as a header"},
		{name: "pandas array of ints", file: workbook("S", [][]any{{0, 1}, {2, 3}}), want: "euclidean 1[0 1] 2[2 3]", warning: "read as a city"},
		{name: "formula without a value", file: withCells(`<c r="A3"><f>A2</f></c>`), want: `error: cell "A3" of sheet "Sheet1" has a formula`},
		{name: "formula as openpyxl saves it", file: withCells(`<c r="A3"><f>A2</f><v></v></c><c r="B3"><v>1</v></c>`), want: "error: recalculate"},
		{name: "calculated formulas", want: "euclidean 1[5 6] 2[5 7]",
			file: withCells(`<c r="A3"><f>A2</f><v>5</v></c><c r="B3"><v>7</v></c><c r="C3" t="str"><f>""</f><v></v></c>`)},
		{name: "formula on another sheet", file: withFormula(both), options: options{Sheet: "Cities"}, want: named},
		{name: "formula on this sheet", file: withFormula(both), options: options{Sheet: "Roads"}, want: `error: cell "G5"`},
		{name: "two tables", file: both, want: `error: sheet = "Cities"`},
		{name: "matrix", file: both, options: options{Sheet: "roads"}, want: labelled},
		{name: "no such sheet", file: both, options: options{Sheet: "Road"}, want: "error: did you mean Roads"},
		{name: "gap", file: workbook("S", [][]any{{"x", "y"}, {0, 0}, {nil, 1}}), want: `error: sheet "S", row 4`},
		{name: "empty", file: workbook(), want: "error: no cities"},
		{name: "cut short", file: both[:len(both)/2], want: "error: cut short"},
		{name: "other archive", file: archive(zip.FileHeader{Name: "content.xml"}), want: "error: zip archive"},
		{name: "no content", file: archive(zip.FileHeader{Name: "xl/workbook.xml"}), want: "error: damaged"},
	})
}
