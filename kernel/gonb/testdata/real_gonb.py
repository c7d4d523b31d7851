"""Executes a notebook in a real GoNB and saves it, then tries an error, interrupts and the kernel's death."""

import json
import socket
import sys

import nbclient
import nbformat
from jupyter_client import KernelManager

path, executed, folder, own_gonb = sys.argv[1:]
TIMEOUT = 900

manager = KernelManager(kernel_name="gonb")
manager.start_kernel(cwd=folder)
try:
    notebook = nbformat.read(path, 4)
    notebook.cells.insert(0, nbformat.v4.new_code_cell(own_gonb))
    runner = nbclient.NotebookClient(notebook, km=manager, timeout=TIMEOUT, record_timing=False)
    runner.execute()
    runner.kc.stop_channels()
    del notebook.cells[0]
    nbformat.write(notebook, executed)

    client = manager.client()
    client.start_channels()
    client.wait_for_ready(TIMEOUT)

    def cell(code, interrupt_on=None):
        seen = []

        def hook(message):
            if message["msg_type"] != "execute_input":
                seen.append(json.dumps(message["content"]))
                if interrupt_on and [interrupt_on in text for text in seen].count(True) == 1 and interrupt_on in seen[-1]:
                    manager.interrupt_kernel()

        reply = client.execute_interactive(code, output_hook=hook, timeout=TIMEOUT, stop_on_error=False)
        return reply["content"]["status"], "\n".join(seen)

    cell('import (\n"luciola/solver/presets"\n"luciola/solver/tsp"\n)')
    status, shown = cell("%%\nnb.Run(`kept = 6\nfail('no luck')`)")
    assert status == "error" and "]:2" in shown and "no luck" in shown, shown
    status, shown = cell("%%\nnb.Run(`kept *= 7\nsolve(uniform(200), presets.ifa(), iterations = 1000000)`)", "<img")
    assert status == "error" and "<progress" in shown and "KeyboardInterrupt" in shown, shown[-2000:]
    status, shown = cell(
        """%%
nb.Run(`many = uniform(200)`)
trial := gonb.Trial{Instances: []*tsp.Instance{gonb.Get[*tsp.Instance](nb, "many")}, Seeds: 10000}
trial.Settings.Time = 20 * time.Millisecond
nb.Sweep("cut", []gonb.Variant{{Name: "ifa", Pipeline: presets.IFA()}}, trial)""",
        " of 10000 runs",
    )
    assert status == "error" and "nb.Sweep was interrupted after" in shown, shown[-2000:]
    status, shown = cell("%%\nnb.Run(`print(cut.complete, len(cut.runs) > 0)`)")
    assert status == "ok" and "False True" in shown, shown
    status, shown = cell('%%\nfmt.Println("kept", gonb.Get[int](nb, "kept"), "in", os.Getenv("GONB_TMP_DIR"))')
    assert status == "ok" and "kept 42 in " in shown, shown

    background = socket.socket(socket.AF_UNIX)
    background.settimeout(30)
    background.connect(shown.split("kept 42 in ")[1].split("\\n")[0] + "/luciola/socket")
    client.stop_channels()
finally:
    manager.shutdown_kernel(now=True)
assert background.recv(1) == b"", "the background process lives on"
