package kernel

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"luciola/internal/base/testenv"
)

// exploration draws a run, or fails, or never ends, as its menu says.
const exploration = `
cities = uniform(51, seed = 1)
endless = {"allowed": False}

def explore(high = 0.5, mood = "calm"):
    if mood == "cross" and high > 0:
        fail("no <b>luck</b>")
    forever = mood == "endless" and endless["allowed"]
    run = solve(cities, presets.ifa(weight = linear(high, 0)), population = 20, iterations = 10**7 if forever else 30)
    print("drawn for", high, mood)
    return run

interact(explore, high = (0.0, 1.0), mood = ["calm", "cross", "endless"], precompute = 15)
`

func TestLiveControls(t *testing.T) {
	t.Parallel()
	b := newLab(t, t.TempDir(), jupyterEnv(t))
	b.create("controls.ipynb", "luciola")
	shows := func(text string) { b.await(fmt.Sprintf("drawing().innerText.includes(%q)", text)) }
	choose := func(index int) {
		b.eval(fmt.Sprintf(`var menu = document.querySelector(".widget-dropdown select"); menu.selectedIndex = %d;
			menu.dispatchEvent(new Event("change", {bubbles: true}))`, index))
	}
	b.run(exploration)
	b.run(`endless["allowed"] = True`)
	shows("drawn for 0.5 calm")
	b.screenshot("start")

	// No drawing was made beforehand for this value.
	b.eval("var before = pictures()")
	b.drag(".noUi-handle", ".noUi-base", 0.83)
	shows("drawn for 0.83 calm")
	b.await(`pictures() != before && drawing().querySelector("img").naturalWidth > 0`)
	b.screenshot("dragged")

	choose(1)
	shows("no <b>luck</b>")
	b.screenshot("error")

	const running = `document.querySelector(".widget-vbox progress") != null`
	choose(2)
	b.await(running)
	b.screenshot("running")
	choose(0)
	shows("drawn for 0.83 calm")
	b.await("!(" + running + ")")

	choose(2)
	b.await(running)
	b.command("notebook:interrupt-kernel")
	shows("interrupted")
	b.drag(".noUi-handle", ".noUi-base", 0.6)
	b.await(running)
	b.run("cities.n")
	shows("stopped for a cell")
	choose(0)
	shows("drawn for 0.6 calm")

	verify(t, b.save())

	b.open(notebook7, "controls.ipynb")
	shows("drawn for 0.6 calm")
	b.await(`document.querySelector(".widget-readout").innerText == "0.60"`)
	b.drag(".noUi-handle", ".noUi-base", 0.21)
	shows("drawn for 0.21 calm")
	b.screenshot("reloaded")
}

// visible lists the first line of each drawing that can be seen, of those made beforehand.
const visible = `[...document.querySelectorAll(".luciola-frame")].filter(frame => frame.checkVisibility())
	.map(frame => frame.innerText.split("\n")[0]).join(" | ")`

func TestControlsOnAPage(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs the program and a browser")
	}
	t.Parallel()
	dir := t.TempDir()
	script := writeFile(t, dir, "an exploration.star", exploration+"interact(lambda n: n * n, n = (1, 5))\n")
	page := filepath.Join(dir, "explore.html")
	succeed(t, exec.CommandContext(t.Context(), testenv.Luciola(t), "run", script, "-o", page))
	verify(t, page)

	b := newTab(t)
	b.navigate("file://" + page)
	b.await(visible + ` == "drawn for 0.5 calm | 9"`)
	b.click(".pick0-4")
	b.await(visible + ` == "drawn for 1.0 calm | 9"`)
	b.press("ArrowLeft", 37)
	b.await(visible + ` == "drawn for 0.75 calm | 9"`)
	b.press("Enter", 13)
	b.click(".luciola-panel:has(.pick1-0) .pick1-2")
	b.await(visible + ` == "drawn for 0.75 endless | 9"`)
	b.screenshot("page")
	b.click(".luciola-panel:not(:has(.pick1-0)) .pick0-0")
	b.await(visible + ` == "drawn for 0.75 endless | 1"`)
	b.call("Emulation.setEmulatedMedia", `{"features":[{"name":"prefers-color-scheme","value":"dark"}]}`)
	b.click(".pick1-1")
	b.await(`document.querySelector(".c0-3.c1-1").checkVisibility()`)
	b.screenshot("dark")

	// This is what an untrusted notebook is left with.
	b.eval(`document.querySelectorAll("form style").forEach(style => style.remove())`)
	b.await(visible + ` == "drawn for 0.5 calm | 9" && !document.querySelector("input").checkVisibility()`)
}

// BenchmarkRedraw reports the time from a slider's move to the new picture in
// the browser, for IFA on eil51 with its default budget. The target is 200 ms.
func BenchmarkRedraw(b *testing.B) {
	b.Setenv("LUCIOLA_DATA", testenv.Shared(b, "tsplib"))
	lab := newLab(b, b.TempDir(), jupyterEnv(b))
	lab.create("redraw.ipynb", "luciola")
	lab.run(`cities = instance("eil51")
interact(lambda high: solve(cities, presets.ifa(weight = linear(high, 0.1))), high = (0.2, 1.0), precompute = 1)`)
	lab.await(`pictures() != ""`)
	var times []float64
	for b.Loop() {
		key := []string{"ArrowRight", "ArrowLeft"}[len(times)/20%2]
		ms, err := strconv.ParseFloat(lab.eval(fmt.Sprintf("redrawTime(%q)", key)), 64)
		if err != nil {
			b.Fatal(err)
		}
		times = append(times, ms)
	}
	slices.Sort(times)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(times[len(times)/2], "median-ms")
	b.ReportMetric(times[len(times)-1], "slowest-ms")
}

func writeFile(t testing.TB, dir, name, content string) string {
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func verify(t *testing.T, path string) {
	t.Helper()
	succeed(t, exec.CommandContext(t.Context(), testenv.Luciola(t), "verify", path))
}
