package report

import (
	"html"
	"html/template"
	"regexp"
	"strings"
	"sync"

	"luciola/internal/notebook/ipynb"
)

// Two short expressions stand in for a library of lexers, whose set-up would
// slow the start of every command.
var (
	starlarkTokens = tokens(`#.*`, `"""(?s:.*?)"""|'''(?s:.*?)'''`,
		`and|break|continue|def|elif|else|for|if|in|lambda|load|not|or|pass|return|while|True|False|None`)
	goTokens = tokens(`//.*|/\*(?s:.*?)\*/`, "`[^`]*`",
		`break|case|chan|const|continue|default|defer|else|fallthrough|for|func|go|goto|if|import|interface|map|`+
			`package|range|return|select|struct|switch|type|var|true|false|nil`)
)

// tokens names each group of the expression for its CSS class.
func tokens(comment, longString, keywords string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?P<comment>` + comment + `)` +
			`|(?P<string>` + longString + `|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')` +
			`|(?P<keyword>(?m:^%%?[a-z]+)|\b(?:` + keywords + `)\b)` +
			`|(?P<number>\b\d[\w.]*)` +
			`|(?P<call>\w+)\(|\w+`)
	})
}

func highlightCell(source string, forGoNB bool) template.HTML {
	source = strings.TrimRight(source, "\n")
	code, star := ipynb.StarCell(source)
	if forGoNB && !star && !strings.HasPrefix(code, "%%writefile") || strings.HasPrefix(strings.TrimSpace(code), "%%go") {
		return highlight(source, "go")
	}
	return highlight(source, "starlark")
}

// highlight returns source as HTML, in colour if it knows the language.
func highlight(source, language string) template.HTML {
	var tokens *regexp.Regexp
	switch language {
	case "go":
		tokens = goTokens()
	case "starlark", "python":
		tokens = starlarkTokens()
	default:
		return template.HTML(html.EscapeString(source))
	}
	var out strings.Builder
	done := 0
	for _, match := range tokens.FindAllStringSubmatchIndex(source, -1) {
		for group, class := range tokens.SubexpNames() {
			if start, end := match[2*group], match[2*group+1]; class != "" && start >= 0 {
				out.WriteString(html.EscapeString(source[done:start]))
				if token := source[start:end]; token[0] == '`' && strings.HasSuffix(source[:start], ".Run(") {
					out.WriteString("`" + string(highlight(strings.Trim(token, "`"), "starlark")) + "`") // within GoNB
				} else {
					out.WriteString(`<span class="` + class + `">` + html.EscapeString(token) + `</span>`)
				}
				done = end
			}
		}
	}
	return template.HTML(out.String() + html.EscapeString(source[done:]))
}
