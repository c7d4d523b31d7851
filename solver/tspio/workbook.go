package tspio

import (
	"fmt"
	"strings"

	"luciola/internal/base/spell"
	"luciola/solver/tsp"
	"luciola/solver/tspio/internal/xlsx"
)

func (s *source) readWorkbook(data []byte) *tsp.Instance {
	t, sheet := s.pickSheet(data)
	// The option has done its work, and is not the number of an instance.
	s.Sheet, s.locate = "", inSheet(sheet)
	in := t.instance()
	s.found = "sheet " + quote(sheet) + ", " + s.found
	return in
}

func inSheet(sheet string) func(int) string {
	return func(place int) string { return fmt.Sprintf("sheet %s, row %d", quote(sheet), place) }
}

// pickSheet returns the sheet that the user names, or else the one visible sheet that has a table of numbers.
func (s *source) pickSheet(data []byte) (chosen *table, name string) {
	book, err := xlsx.Open(data, MaxFileSize)
	s.check(whole, err)
	for _, sheet := range book.Sheets() {
		if !strings.EqualFold(sheet, s.Sheet) && (s.Sheet != "" || !book.IsVisible(sheet)) {
			continue
		}
		s.locate = inSheet(sheet)
		st := store{source: s}
		s.check(whole, book.EachRow(sheet, st.add))
		switch t := st.table(); {
		case chosen == nil || chosen.count == 0 || chosen.lumped() && !t.lumped():
			chosen, name = t, sheet
		case !t.lumped():
			s.failf(whole, "the sheets %s and %s both have tables of numbers; give %s",
				quote(name), quote(sheet), s.settings("sheet", name, sheet))
		}
	}
	if chosen == nil {
		s.failf(whole, "there is no sheet %q; %s", s.Sheet, spell.Hint(s.Sheet, book.Sheets()))
	}
	return chosen, name
}
