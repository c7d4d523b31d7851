package usage

import (
	"regexp"
	"slices"
	"strings"

	"go.starlark.net/syntax"
)

// Engine version 3 corrected the rarer options of formatting. These patterns match the parts of a
// template that it left alone.
var (
	unchangedPercent = regexp.MustCompile(`%%|%[-+ 0]*\d*(\.\d*)?[srdiuoxXeEfFgG]`)
	unchangedBraces  = regexp.MustCompile(`\{\{|\}\}|\{\w*(![rs])?(:(` + strings.Join([]string{
		`([^{}]?[<>^])?\d*`,
		`([^{}]?[<>=^])?[-+ ]?\d*((\.\d+)?[eEfFgG%]|[dboxX])`,
		`[<>^]?([1-9]\d*)?[,_](d|(\.\d+)?f)`,
	}, "|") + `))?\}`)
	numberedField   = regexp.MustCompile(`\{\w`)
	automaticField  = regexp.MustCompile(`\{[}:!]`)
	fieldWithMember = regexp.MustCompile(`\{\w*[.\[]`)
)

// templates is what a survey keeps until it has seen the whole text. A template that is not written
// where it is used may be any of the text's strings, or be made of them.
type templates struct {
	// loose holds the strings that may go anywhere, and placed those that are used where they stand.
	loose  []string
	placed []syntax.Expr
	// percent and braces say that a template of that style is not written where it is used.
	percent, braces bool
	// inPlace says that the text has %=, which version 2 corrected for strings.
	inPlace bool
}

func (t *templates) meet(literal *syntax.Literal) {
	if text, ok := stringOf(literal); ok && !slices.Contains(t.placed, syntax.Expr(literal)) {
		t.loose = append(t.loose, text)
	}
}

// excuse keeps expressions that are string literals from counting as loose.
func (t *templates) excuse(xs ...syntax.Expr) { t.placed = append(t.placed, xs...) }

// percent notes the left operand of %.
func (s *survey) percent(template syntax.Expr) {
	if text, ok := stringOf(template); ok {
		s.templates.excuse(template)
		s.checkPercent(text)
	} else {
		s.templates.percent = true
	}
}

// braces notes the template of an f-string or of the method format.
func (s *survey) braces(template syntax.Expr) {
	if text, ok := stringOf(template); ok {
		s.templates.excuse(template)
		s.checkBraces(text)
	} else {
		s.templates.braces = true
	}
}

// formatFunction notes a use of format(value, spec).
func (s *survey) formatFunction(call *syntax.CallExpr) {
	if !mayPassTwo(call) {
		return
	}
	if call == nil || stringAt(call.Args, 1) == "" {
		s.AddVersion(3)
		return
	}
	s.checkBraces("{:" + stringAt(call.Args, 1) + "}")
}

func (s *survey) checkLooseTemplates() {
	for _, text := range s.templates.loose {
		if s.templates.percent {
			s.checkPercent(text)
		}
		if s.templates.braces {
			s.checkBraces(text)
		}
		if s.templates.inPlace && strings.Contains(text, "%") {
			s.AddVersion(2)
		}
	}
}

func (s *survey) checkPercent(template string) {
	if strings.Contains(unchangedPercent.ReplaceAllString(template, ""), "%") {
		s.AddVersion(3)
	}
}

func (s *survey) checkBraces(template string) {
	mixed := numberedField.MatchString(template) && automaticField.MatchString(template)
	if mixed || strings.ContainsAny(unchangedBraces.ReplaceAllString(template, ""), "{}") {
		s.AddVersion(3)
	}
	if fieldWithMember.MatchString(template) {
		s.reachAnything()
	}
}
