"""Prints the median seconds that Luciola and then ipykernel take to start and to execute a trivial cell."""

import statistics
import sys
import time

from jupyter_client.manager import start_new_kernel


def measure(name: str) -> tuple[float, float]:
    begin = time.perf_counter()
    manager, client = start_new_kernel(kernel_name=name)
    # A kernel is ready when its first cell has run.
    client.execute_interactive("1", output_hook=lambda _: None)
    start = time.perf_counter() - begin
    cells = []
    for _ in range(100):
        begin = time.perf_counter()
        client.execute_interactive("1 + 1", output_hook=lambda _: None)
        cells.append(time.perf_counter() - begin)
    client.stop_channels()
    manager.shutdown_kernel()
    return start, statistics.median(cells)


rounds = [measure("luciola") + measure("python3") for _ in range(int(sys.argv[1]))]
print(*(statistics.median(column) for column in zip(*rounds)))
