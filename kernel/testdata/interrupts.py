"""Prints the most seconds from an interrupt to the cell's answer: for a loop, a run and a Go cell."""

import sys
import time

from jupyter_client.manager import start_new_kernel

manager, client = start_new_kernel(kernel_name="luciola")


def latency(code: str) -> float:
    client.execute(code)
    time.sleep(1)
    begin = time.perf_counter()
    manager.interrupt_kernel()
    assert client.get_shell_msg()["content"]["ename"] == "KeyboardInterrupt"
    return time.perf_counter() - begin


for code in (
    "while True:\n    pass",
    "solve(uniform(1000, seed = 1), presets.ifa(), iterations = 1000000)",
    "%%go\nfunc init() { for {} }",
):
    print(max(latency(code) for _ in range(int(sys.argv[1]))))
manager.shutdown_kernel()
