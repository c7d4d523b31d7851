"""Times cells in two real GoNB kernels, one without Luciola and one with a starter notebook. Prints medians as JSON."""

import json
import statistics
import sys
import time

import nbformat
from jupyter_client.manager import start_new_kernel

starter, own_gonb, rounds = sys.argv[1:]


def wait(client, code):
    began = time.perf_counter()
    reply = client.execute_interactive(code, timeout=900, output_hook=lambda message: None)
    assert reply["content"]["status"] == "ok", reply["content"]
    return time.perf_counter() - began


kernels = [start_new_kernel(kernel_name="gonb") for _ in range(2)]
try:
    (_, bare), (_, ours) = kernels
    wait(ours, own_gonb)
    for cell in nbformat.read(starter, 4).cells:
        if cell.cell_type == "code":
            wait(ours, cell.source)
    cells = {
        "trivial": (bare, "%%\nfmt.Println(NUMBER)"),
        "go": (ours, "%%\nfmt.Println(NUMBER)"),
        "run": (ours, "%%\nnb.Run(`print(NUMBER)`)"),
        "get": (ours, '%%\nfmt.Println(gonb.Get[int](nb, "cities.n"), NUMBER)'),
    }
    waits = {name: [] for name in cells}
    # Each cell is new, or Go would not link it. The first round only warms up.
    for _ in range(int(rounds) + 1):
        for name, (client, code) in cells.items():
            waits[name].append(wait(client, code.replace("NUMBER", str(time.time_ns()))))
    print(json.dumps({name: statistics.median(times[1:]) for name, times in waits.items()}))
finally:
    for manager, _ in kernels:
        manager.shutdown_kernel(now=True)
