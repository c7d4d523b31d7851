"""Drives the kernel gonb-luciola with Jupyter's client library, in front of ipykernel or of the real GoNB."""

import json
import os
import re
import signal
import tempfile
import time
import unittest
from pathlib import Path

from jupyter_client import KernelManager

TIMEOUT = 600
SPEC = Path(os.environ["JUPYTER_DATA_DIR"], "kernels", "gonb", "kernel.json")


def star(code):
    return "%%star\n" + code


def text(messages):
    return "\n".join(json.dumps(message["content"], ensure_ascii=False) for message in messages)


def marked(mark):
    """Returns the command line of each live process that has inherited the mark, by its id."""
    found = {}
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if mark.encode() in (process / "environ").read_bytes():
                found[int(process.name)] = (process / "cmdline").read_text().split("\0")
        except OSError:
            pass
    return found


class Client(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = folder.name
        self.manager = KernelManager(kernel_name="gonb-luciola")
        self.manager.connection_file = os.path.join(self.folder, "kernel-0123-abcd.json")
        self.manager.start_kernel(cwd=self.folder, env={**os.environ, "TMPDIR": self.folder})
        self.addCleanup(lambda: self.manager.has_kernel and self.manager.shutdown_kernel())
        self.client = self.manager.client()
        self.client.start_channels()
        self.addCleanup(self.client.stop_channels)
        self.client.wait_for_ready(TIMEOUT)

    def execute(self, code, watch=lambda message: None, **options):
        """Returns the reply's content and the cell's outputs."""
        seen = []

        def hook(message):
            seen.append(message)
            if message["msg_type"] not in ("status", "execute_input"):
                watch(message)

        reply = self.client.execute_interactive(code, output_hook=hook, timeout=TIMEOUT, **options)["content"]
        self.assertEqual([m["msg_type"] for m in seen if m["msg_type"] in ("status", "execute_input")],
                         ["status", "execute_input", "status"])
        self.assertEqual(seen[1]["content"], {"code": code, "execution_count": reply["execution_count"]})
        return reply, seen[2:-1]

    def shown(self, code, status="ok", **options):
        reply, outputs = self.execute(code, **options)
        self.assertEqual(reply["status"], status, text(outputs))
        return text(outputs)

    def interrupt_on(self, word):
        waiting = [True]
        return lambda message: word in text([message]) and waiting and waiting.pop() and self.manager.interrupt_kernel()

    def complete(self, code):
        return self.client.complete(code, reply=True, timeout=TIMEOUT)["content"]

    def inspect(self, code):
        return json.dumps(self.client.inspect(code, reply=True, timeout=TIMEOUT)["content"])

    def send(self, kind, **content):
        self.client.shell_channel.send(self.client.session.msg(kind, content))

    def broadcast(self, word):
        while word not in text([self.client.get_iopub_msg(timeout=TIMEOUT)]):
            pass

    def processes(self):
        return marked("TMPDIR=" + self.folder)

    def rear(self):
        """Returns the id of the kernel behind."""
        program = json.loads(SPEC.read_text())["argv"][0]
        (pid,) = [pid for pid, argv in self.processes().items() if argv[0] == program]
        return pid

    def until(self, holds):
        deadline = time.time() + 30
        while not holds():
            self.assertLess(time.time(), deadline, self.processes())
            time.sleep(0.02)


class AnyRear:
    """What must hold whichever kernel stands behind. A subclass gives the cells in that kernel's language."""

    def test_one_queue_and_one_count(self):
        cells = [self.hello, star("x = 1"), self.hello, star("x += 1"), self.failing, star("x = 9"), self.hello]
        sent = [self.client.execute(cell) for cell in cells]
        replies = [self.client.get_shell_msg(timeout=TIMEOUT) for _ in cells]
        self.assertEqual([reply["parent_header"]["msg_id"] for reply in replies], sent)
        self.assertEqual([reply["content"]["status"] for reply in replies], ["ok"] * 4 + ["error"] + ["aborted"] * 2)
        first = replies[0]["content"]["execution_count"]
        self.assertEqual([reply["content"]["execution_count"] - first for reply in replies[:5]], [0, 1, 2, 3, 4])
        self.assertIn('"2"', self.shown(star("x")))

        for cell in star("\nfail('no luck')"), self.hello:
            self.client.execute(cell)
        failure, aborted = (self.client.get_shell_msg(timeout=TIMEOUT)["content"] for _ in range(2))
        self.assertIn(f"In[{first + 6}]:3", "".join(failure["traceback"]))
        self.assertEqual(aborted["status"], "aborted")

        self.assertIn("hello", self.shown(self.hello))

    def test_interrupts_and_prompts(self):
        self.shown(star("kept = 7"))
        self.assertIn("KeyboardInterrupt", self.shown(
            star("print('started')\nwhile True:\n    pass"), "error", watch=self.interrupt_on("started")))
        self.shown(self.endless, "error", watch=self.interrupt_on("started"))
        self.assertIn('"7"', self.shown(star("kept")))
        self.assertIn("got firefly", self.shown(
            self.prompt, allow_stdin=True, stdin_hook=lambda _: self.client.input("firefly")))

    def test_the_kernel_behind_ends(self):
        self.shown(star("kept = 7"))
        said = self.shown(
            self.endless, "error",
            watch=lambda message: message["msg_type"] == "stream" and os.kill(self.rear(), signal.SIGKILL))
        self.assertIn("GoNB has ended (signal: killed)", said)
        self.assertEqual(list(self.processes()), [self.manager.provisioner.pid])
        self.assertNotIn("ended", self.shown(self.hello))

        os.kill(self.rear(), signal.SIGKILL)
        self.until(lambda: len(self.processes()) == 1)
        self.assertIn('"7"', self.shown(star("kept")))
        self.assertRegex(self.shown(self.hello), r"(?s)GoNB had ended \(signal: killed\).*hello")

    def test_nothing_outlives_the_kernel(self):
        def kill():
            os.kill(self.manager.provisioner.pid, signal.SIGKILL)

        for end in self.manager.restart_kernel, kill:
            self.client.wait_for_ready(TIMEOUT)
            self.client.execute(self.endless)
            self.broadcast('"text": "started')
            # The kernel, the keeper, the kernel behind and its child, which shows no environment while it starts.
            self.until(lambda: len(self.processes()) >= 4)
            before = set(self.processes())
            end()
            self.until(lambda: not before & set(self.processes()))
            self.assertEqual([name for name in os.listdir(self.folder) if re.match("luciola-|gonb_(?!pipe)", name)], [])


class BeforeIPykernel(AnyRear, Client):
    hello = "print('hello')"
    failing = "1 / 0"
    prompt = "print('got', input('name?'))"
    endless = """
import os, subprocess, time
subprocess.Popen(["sleep", "600"], preexec_fn=os.setpgrp)
print("started", flush=True)
time.sleep(600)"""

    def test_hints_results_and_comms(self):
        self.shown(star("starlit = 1"))
        reply, (result,) = self.execute("pythonic = 2\npythonic")
        self.assertEqual((reply["execution_count"], result["content"]["execution_count"]), (2, 2))
        self.assertIn("pythonic", self.complete("pyth")["matches"])
        self.assertIn("int", self.inspect("pythonic"))
        found = self.complete(star("é = starl"))
        self.assertEqual((found["matches"], found["cursor_start"]), (["starlit"], 11))
        self.assertIn("pipeline", self.inspect(star("solve")))
        self.assertIn("kernel-0123-abcd.json", self.shown("import sys\nsys.argv"))

        self.shown("""
def opened(comm, _):
    comm.on_msg(lambda message: comm.send({"echo": message["content"]["data"]["word"] * 2}))
get_ipython().kernel.comm_manager.register_target("echo", opened)""")
        self.send("comm_open", comm_id="mine", target_name="echo", data={})
        self.send("comm_msg", comm_id="mine", data={"word": "ha"})
        self.broadcast("haha")

        _, outputs = self.execute(star("interact(lambda n = 1: 'twice is %d' % (2 * n), n = (1, 500))"))
        (slider,) = [m["content"]["comm_id"] for m in outputs if "IntSliderModel" in text([m])]
        self.send("comm_msg", comm_id=slider, data={"method": "update", "state": {"value": 321}})
        self.broadcast("twice is 642")
        comms = self.client.comm_info(reply=True, timeout=TIMEOUT)["content"]["comms"]
        self.assertEqual((comms["mine"], comms[slider]), ({"target_name": "echo"}, {"target_name": "jupyter.widget"}))

        # The set-up cell is Go, so it fails here. The user's cell runs in spite of that.
        self.assertRegex(self.shown("nb = 5\nnb * 9"), "(?s)Go cells cannot use nb.*45")

    def test_no_kernel_behind(self):
        good = SPEC.read_text()
        self.addCleanup(SPEC.write_text, good)
        self.shown(star("kept = 7"))
        for argv, want in [
            ([], "names no program"),
            ([self.folder + "/gone"], "did not start.*gone: no such file"),
            (["sh", "-c", "echo there is no go >&2; exit 3"], "did not start: exit status 3.*there is no go"),
        ]:
            SPEC.write_text(json.dumps({"argv": argv}))
            self.assertRegex(self.shown(self.hello, "error"), want)
        SPEC.write_text(json.dumps({"argv": ["sleep", "600"]}))
        self.client.execute(self.hello)
        self.until(lambda: len(self.processes()) == 3)
        self.manager.interrupt_kernel()
        self.assertEqual(self.client.get_shell_msg(timeout=TIMEOUT)["content"]["ename"], "KeyboardInterrupt")
        SPEC.unlink()
        self.assertIn("GoNB is not installed", self.shown(self.hello, "error"))
        self.assertEqual(self.complete("pri")["status"], "error")
        SPEC.write_text(good)
        self.assertIn("hello", self.shown(self.hello))
        self.assertIn('"7"', self.shown(star("kept")))


class BeforeGoNB(AnyRear, Client):
    hello = '%%\nfmt.Println("hello")'
    failing = "%%\nundeclared()"
    endless = '%%\nfmt.Println("started")\ntime.Sleep(time.Hour)'
    prompt = '%with_inputs\n!read name; echo "got $name"'

    def test_go_cells(self):
        self.shown(star("answer = 21"))
        self.assertNotIn("luciola", self.shown("!*cat go.mod"))
        self.assertIn("Cell[3]", self.shown(self.failing, "error"))
        self.assertIn("id 0123-abcd", self.shown('!echo "id $GONB_JUPYTER_KERNEL_ID"'))
        # GoNB gives up on a gopls that is still reading the packages.
        self.assertTrue(any("Solve" in self.complete("%%\nnb.So")["matches"] for _ in range(10)))
        self.assertIn("Starlark", self.inspect("%%\nnb.Run"))

        double = '%%\ngonb.Set(nb, "answer", 2*gonb.Get[int](nb, "answer"))'
        self.shown(double)
        self.assertIn('"42"', self.shown(star("answer")))
        self.shown("%reset")
        self.shown(double)
        os.kill(self.rear(), signal.SIGKILL)
        self.until(lambda: len(self.processes()) == 1)
        self.assertRegex(self.shown("%%\nnb.Run(`print(answer)`)"), "(?s)GoNB had ended.*84")

        endless = "%%\nnb.Run(`solve(uniform(200), presets.ifa(), iterations = 1000000)`)"
        self.assertIn("KeyboardInterrupt", self.shown(endless, "error", watch=self.interrupt_on("<progress")))
        self.assertIn("200", self.shown(star("len(last_run().tour)")))


if __name__ == "__main__":
    unittest.main()
