package kernel

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"luciola/internal/base/testenv"
)

// A tab is a page of headless Chromium, driven through its debugging pipe.
type tab struct {
	testing.TB
	commands *os.File
	replies  *os.File
	in       *bufio.Reader
	session  string
	calls    int
}

const patience = 3 * time.Minute

func newTab(t testing.TB) *tab {
	profile, err := os.MkdirTemp("", "chromium") //nolint:usetesting // its helpers may still write when the test ends
	if err != nil {
		t.Fatal(err)
	}
	command := exec.Command(testenv.Program(t, "chromium"), "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
		"--disable-background-networking", "--disable-component-update", "--disable-sync", "--hide-scrollbars",
		"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--remote-debugging-pipe", "--user-data-dir="+profile)
	if os.Geteuid() == 0 {
		command.Args = append(command.Args, "--no-sandbox")
	}
	theirIn, commands, _ := os.Pipe()
	replies, theirOut, _ := os.Pipe()
	command.ExtraFiles = []*os.File{theirIn, theirOut}
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	theirIn.Close()
	theirOut.Close()
	t.Cleanup(func() {
		commands.Close() // on which Chromium ends
		replies.Close()
		defer time.AfterFunc(10*time.Second, func() { _ = command.Process.Kill() }).Stop()
		_ = command.Wait()
		_ = os.RemoveAll(profile)
	})
	b := &tab{TB: t, commands: commands, replies: replies, in: bufio.NewReader(replies)}
	target := b.call("Target.createTarget", `{"url":"about:blank"}`).TargetID
	b.session = b.call("Target.attachToTarget", fmt.Sprintf(`{"targetId":%q,"flatten":true}`, target)).SessionID
	b.call("Emulation.setFocusEmulationEnabled", `{"enabled":true}`)
	b.resize(1100, 900)
	return b
}

func (b *tab) resize(width, height int) {
	const format = `{"width":%d,"height":%d,"deviceScaleFactor":1,"mobile":false}`
	b.call("Emulation.setDeviceMetricsOverride", fmt.Sprintf(format, width, height))
}

// quote returns text as a string of JSON and JavaScript.
func quote(text string) string {
	quoted, _ := json.Marshal(text)
	return string(quoted)
}

type devtoolsResult struct {
	TargetID, SessionID string
	Data                []byte
	Result              struct{ Value json.RawMessage }
	ExceptionDetails    *struct{ Exception struct{ Description string } }
}

func (b *tab) call(method, params string) devtoolsResult {
	b.Helper()
	b.calls++
	fmt.Fprintf(b.commands, `{"id":%d,"sessionId":%q,"method":%q,"params":%s}`+"\x00", b.calls, b.session, method, params)
	_ = b.replies.SetReadDeadline(time.Now().Add(patience))
	for {
		message, err := b.in.ReadBytes(0)
		if err != nil {
			b.Fatalf("%s: %v", method, err)
		}
		var reply struct {
			ID     int
			Result devtoolsResult
		}
		if _ = json.Unmarshal(message[:len(message)-1], &reply); reply.ID == b.calls {
			return reply.Result
		}
	}
}

func (b *tab) evaluate(script string) devtoolsResult {
	b.Helper()
	return b.call("Runtime.evaluate", fmt.Sprintf(`{"expression":%s,"awaitPromise":true}`, quote(script)))
}

// eval returns the value of JavaScript as JSON, or "" if it throws.
func (b *tab) eval(script string) string {
	b.Helper()
	return string(b.evaluate(script).Result.Value)
}

// do runs JavaScript that must not throw, and returns its value as JSON.
func (b *tab) do(script string) json.RawMessage {
	b.Helper()
	result := b.evaluate(script)
	if result.ExceptionDetails != nil {
		b.Fatalf("%s: %s", script, result.ExceptionDetails.Exception.Description)
	}
	return result.Result.Value
}

// text returns the value of JavaScript that gives a string.
func (b *tab) text(script string) (text string) {
	b.Helper()
	if err := json.Unmarshal(b.do(script), &text); err != nil {
		b.Fatalf("%s: %v", script, err)
	}
	return text
}

func (b *tab) await(condition string) {
	b.Helper()
	for start := time.Now(); b.eval(condition) != "true"; time.Sleep(100 * time.Millisecond) {
		if time.Since(start) > patience {
			b.screenshot("failure")
			b.Fatalf("never true: %s\n%.3000s", condition, b.eval("document.body.innerText"))
		}
	}
}

// insist repeats an action until it has an effect, as a user does whose click the page has moved away from.
func (b *tab) insist(action func(), effect string) {
	b.Helper()
	for start := time.Now(); time.Since(start) < patience; time.Sleep(100 * time.Millisecond) {
		if action(); b.eval(effect) == "true" {
			return
		}
	}
	b.screenshot("failure")
	b.Fatalf("never true: %s", effect)
}

func (b *tab) navigate(address string) { b.call("Page.navigate", fmt.Sprintf(`{"url":%q}`, address)) }

// point returns the place of an element, at a share of its width and half its height.
func (b *tab) point(selector string, share float64) (x, y float64) {
	b.Helper()
	b.await(fmt.Sprintf("document.querySelector(%q).checkVisibility()", selector))
	place := b.eval(fmt.Sprintf(`var target = document.querySelector(%q); target.scrollIntoView({block: "nearest"});
		var box = target.getBoundingClientRect();
		(box.x + %g * box.width) + " " + (box.y + box.height / 2)`, selector, share))
	if _, err := fmt.Sscanf(place, `"%g %g"`, &x, &y); err != nil {
		b.Fatalf("%s is at %s", selector, place)
	}
	return x, y
}

func (b *tab) mouse(event string, x, y float64) {
	const format = `{"type":%q,"x":%g,"y":%g,"button":"left","buttons":1,"clickCount":1}`
	b.call("Input.dispatchMouseEvent", fmt.Sprintf(format, event, x, y))
}

func (b *tab) click(selector string) { b.drag(selector, selector, 0.5) }

// drag moves the mouse, with its button down, from the middle of one element to a share of another's width.
func (b *tab) drag(from, to string, share float64) {
	b.Helper()
	x, y := b.point(from, 0.5)
	endX, endY := b.point(to, share)
	b.mouse("mousePressed", x, y)
	const steps = 10
	for step := 1.0; step <= steps; step++ {
		b.mouse("mouseMoved", x+(endX-x)*step/steps, y+(endY-y)*step/steps)
	}
	b.mouse("mouseReleased", endX, endY)
}

// shift is a modifier of a key.
const shift = 8

func (b *tab) press(key string, code int) { b.pressWith(0, key, code) }

func (b *tab) pressWith(modifiers int, key string, code int) {
	for _, event := range []string{"keyDown", "keyUp"} {
		const format = `{"type":%q,"key":%q,"windowsVirtualKeyCode":%d,"modifiers":%d}`
		params := fmt.Sprintf(format, event, key, code, modifiers)
		b.call("Input.dispatchKeyEvent", params)
	}
}

// screenshot is kept if the test runs with -artifacts.
func (b *tab) screenshot(name string) {
	if err := os.WriteFile(filepath.Join(b.ArtifactDir(), name+".png"), b.call("Page.captureScreenshot", "{}").Data, 0o666); err != nil {
		b.Fatal(err)
	}
}
