// Package xlsx reads the stored values of a workbook.
//
// It leaves the work to excelize, after it has checked the unpacked size. It refuses a sheet with a formula that
// was never calculated, which excelize would take for an empty cell.
package xlsx

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"runtime"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A Book is an open workbook.
type Book struct {
	file *excelize.File
	// suspects has the first cell of each sheet that has a formula but no stored value.
	suspects []string
}

// Open returns the workbook in a zip archive that unpacks to at most limit bytes.
func Open(data []byte, limit int64) (book Book, err error) {
	defer survive(&err)
	// This reads only the directory. Package zip holds each member to the size that it declares there.
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return book, fmt.Errorf("the workbook is damaged or cut short: %w", err)
	}
	room, isWorkbook := uint64(limit), false
	for _, member := range archive.File {
		if member.UncompressedSize64 > room {
			return book, fmt.Errorf("its unpacked size is over the limit of %d MiB", limit>>20)
		}
		room -= member.UncompressedSize64
		if strings.HasPrefix(member.Name, "xl") && strings.HasSuffix(member.Name, "workbook.xml") {
			isWorkbook = true
		}
	}
	if !isWorkbook {
		return book, errors.New("this is a zip archive, or a spreadsheet other than .xlsx; " +
			"unpack it, or save it as .xlsx or CSV")
	}
	// With the two limits equal, nothing is unpacked to temporary files, so there is nothing to close.
	limits := excelize.Options{UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit}
	if book.file, err = excelize.OpenReader(bytes.NewReader(data), limits); err != nil {
		return book, damaged(err)
	}
	for _, member := range book.file.Pkg.Range {
		if content, ok := member.([]byte); ok {
			book.suspects = append(book.suspects, firstUncalculated(content)...)
		}
	}
	return book, nil
}

// survive is deferred around excelize, which trusts the indices that it reads.
func survive(err *error) {
	switch cause := recover().(type) {
	case nil:
	case runtime.Error:
		*err = damaged(cause)
	default:
		panic(cause)
	}
}

func damaged(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("the workbook is damaged: %w", err)
}

// Sheets returns the names of the sheets.
func (b Book) Sheets() []string { return b.file.GetSheetList() }

// IsVisible reports whether a sheet is not hidden.
func (b Book) IsVisible(sheet string) bool {
	visible, _ := b.file.GetSheetVisible(sheet)
	return visible
}

// EachRow gives visit the rows of a sheet. Numbers are as stored, not as displayed.
func (b Book) EachRow(sheet string, visit func(number int, cells ...string)) (err error) {
	defer survive(&err)
	rows, err := b.file.Rows(sheet)
	if _, isChart := errors.AsType[excelize.ErrSheetNotExist](err); isChart {
		return nil
	} else if err != nil {
		return damaged(err)
	}
	defer rows.Close()
	for _, cell := range b.suspects {
		// The suspect may be that of another sheet. One that cannot be cleared counts as this sheet's.
		formula, err := b.file.GetCellFormula(sheet, cell)
		if value, _ := b.file.GetCellValue(sheet, cell); err != nil || formula != "" && value == "" {
			return fmt.Errorf("cell %.20q of sheet %.40q has a formula but no stored value; "+
				"open the workbook in a spreadsheet program, recalculate it and save it", cell, sheet)
		}
	}
	for number := 1; rows.Next(); number++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil || number > excelize.TotalRows {
			return damaged(cmp.Or(err, excelize.ErrMaxRows))
		}
		visit(number, cells...)
	}
	return damaged(rows.Error())
}

// firstUncalculated returns the name of the first cell in some XML that has a formula but no value, if there is one.
func firstUncalculated(data []byte) []string {
	if !bytes.Contains(data, []byte("</f>")) && !bytes.Contains(data, []byte(":f>")) {
		return nil
	}
	decoder := xml.NewDecoder(bytes.NewReader(data))
	for token, err := decoder.Token(); err == nil; token, err = decoder.Token() {
		var cell struct {
			Name    string    `xml:"r,attr"`
			Type    string    `xml:"t,attr"`
			Formula *struct{} `xml:"f"`
			Text    *struct{} `xml:"is"`
			Value   *string   `xml:"v"`
		}
		start, ok := token.(xml.StartElement)
		if !ok || start.Name.Local != "c" || decoder.DecodeElement(&cell, &start) != nil {
			continue
		}
		// A formula may well have given the empty string.
		if cell.Formula != nil && cell.Text == nil && (cell.Value == nil || *cell.Value == "" && cell.Type != "str") {
			return []string{cell.Name}
		}
	}
	return nil
}
