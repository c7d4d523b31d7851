package scripting_test

import (
	"strings"
	"testing"

	"luciola/internal/base/correction"
	"luciola/scripting"
	"luciola/scripting/display"
)

func TestCorrectionsOfTheLanguageAreNotedWhereTheyMayMatter(t *testing.T) {
	for source, want := range map[string]string{
		`text = "%s"; text %= 1234567.5`:   "%=",
		`hasattr([], "sort")`:              "hasattr",
		`dir("")`:                          "dir",
		`n = 7; n %= 4; "%d" % n`:          "",
		`hasattr([], "append"), dir(math)`: "",

		`hasattr((), "count")`:        "tuples",
		`divmod(1, 0.1)`:              "divmod",
		`sum([False], -0.0)`:          "sum",
		`round(15 * 10 ** 449, -450)`: "round",
		`"ab".center(5)`:              "center",
		`"+-5".zfill(5)`:              "zfill",
		`"ab".count("", 3)`:           "count",
		`f"{5:07,}"`:                  "grouping",
		`"%#g" % 1.5`:                 "#",
		`"{:+}".format(True)`:         "True",
		`"%03c" % 65`:                 "%c",

		`divmod(7.5, 2), sum([False]), hasattr((), "sort")`: "",
		`"a".center(5), "-5".zfill(5), f"{5:03,} {1.5:#f}"`: "",
	} {
		noted, err := correctionsOf(t, source)
		if err != nil {
			t.Fatal(err)
		}
		if (len(noted) == 0) != (want == "") || want != "" && !strings.Contains(noted[0].What, want) {
			t.Errorf("%s notes %v, want %q", source, noted, want)
		}
	}
}

func TestWhatEarlierReleasesLetPassFailsWithItsCauseAndACorrection(t *testing.T) {
	for source, want := range map[string]string{
		`"%c" % "abc"`:                    "one character",
		`"%c" % -1`:                       "code point",
		`"{}{1}".format(1, 2)`:            "both {} and numbered",
		`"%(a)s %s" % {"a": 1}`:           "needs a key",
		`"5% %s" % ()`:                    "for a percent sign",
		`f"{5:.2}"`:                       "cannot have a precision",
		`f"{5:s}"`:                        "needs a string",
		`format("a", "+")`:                "needs a number",
		`"%f" % 10 ** 400`:                "too large",
		`(10 ** 400) ** 0.5`:              "too large",
		`round(1.7e308, -308)`:            "too large",
		`"a".ljust(3, "")`:                "one character",
		`min([], default = 0, kye = abs)`: "kye",
	} {
		noted, err := correctionsOf(t, source)
		if err == nil || !strings.Contains(err.Error(), want) || len(noted) != 1 || noted[0].Since != 3 {
			t.Errorf("%s gives %v and notes %v, want %q", source, err, noted, want)
		}
	}
}

func correctionsOf(t *testing.T, source string) ([]correction.Correction, error) {
	var log correction.Log
	ctx := correction.NewContext(t.Context(), &log)
	cell := scripting.Cell{Name: "cell", Source: source}
	_, err := scripting.New(scripting.Options{}).Execute(ctx, cell, display.Discard{})
	return log.Noted(), err
}
