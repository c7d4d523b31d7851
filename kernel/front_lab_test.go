package kernel

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"luciola/internal/base/testenv"
)

func TestLabWithRealGoNB(t *testing.T) {
	env, dir := realGoNBEnv(t), t.TempDir()
	runIn(t, env, testenv.Luciola(t), "gonb", "--star", filepath.Join(dir, "study.ipynb"))
	// On a busy machine, gopls takes longer than the second that JupyterLab gives a completion.
	settings := t.TempDir()
	completer := filepath.Join(settings, "@jupyterlab", "completer-extension")
	if err := os.MkdirAll(completer, 0o777); err != nil {
		t.Fatal(err)
	}
	writeFile(t, completer, "manager.jupyterlab-settings", `{"providerTimeout": 60000}`)
	l := newLab(t, dir, append(env, "JUPYTERLAB_SETTINGS_DIR="+settings))
	l.open(jupyterLab, "study.ipynb")
	l.command("notebook:run-all-cells")
	l.await("settled()")
	if l.eval("cells().some((cell) => cell.model.type == 'code' && failed(cell))") != "false" {
		t.Fatal(l.text("JSON.stringify(cells().map((cell) => cell.model.toJSON().outputs)).slice(-3000)"))
	}
	l.do("cells()[4].node.scrollIntoView()")
	l.screenshot("go-cell")
	t.Log(runIn(t, env, testenv.Luciola(t), "verify", l.save()))

	l.do("cells()[2].node.scrollIntoView()")
	l.do("window.before = pictures()")
	l.drag(".noUi-handle", ".noUi-base", 0.25)
	l.await("pictures() != before")
	l.screenshot("slider")

	l.await(`panel().sessionContext.session.kernel.requestComplete({code: "%%\nnb.R", cursor_pos: 7})
		.then((reply) => reply.content.matches.length > 0)`)
	for source, want := range map[string]string{"%%star\nplot.co": "convergence", "%%\nnb.Ru": "RunFile"} {
		l.edit(source)
		l.press("Tab", 9)
		l.await("(document.querySelector('.jp-Completer:not(.lm-mod-hidden)') ?? last().node).textContent.includes(" +
			quote(want) + ")")
		l.screenshot("complete-" + want)
		l.press("Escape", 27)
	}

	l.start(`import "github.com/janpfeifer/gonb/gonbui/widgets"
%%
clicks := widgets.Button("Go on").Done().Listen()
fmt.Println("waiting")
<-clicks.C
fmt.Println("clicked")`)
	l.await("printed(last()).includes('waiting') && !!last().node.querySelector('.jp-OutputArea button')")
	l.do("last().node.querySelector('.jp-OutputArea button').click()")
	if printed := l.finish(); !strings.Contains(printed, "clicked") {
		t.Errorf("GoNB's button gave %q", printed)
	}

	l.start("%with_inputs\n!read name; echo got $name")
	l.await("document.activeElement.matches('.jp-Stdin-input')")
	l.do("document.activeElement.value = 'firefly'")
	l.screenshot("widget-and-prompt")
	l.press("Enter", 13)
	if printed := l.finish(); !strings.Contains(printed, "got firefly") {
		t.Errorf("GoNB's prompt gave %q", printed)
	}
}
