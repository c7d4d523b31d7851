"""Prints the median and the longest wait of a %%star cell, in seconds, while the kernel behind is running."""

import statistics
import sys
import time

from jupyter_client.manager import start_new_kernel

manager, client = start_new_kernel(kernel_name="gonb-luciola")
waits = []
for _ in range(int(sys.argv[1])):
    assert client.execute_interactive("!true", timeout=60)["content"]["status"] == "ok"
    for _ in range(100):
        begin = time.perf_counter()
        reply = client.execute_interactive("%%star\n1 + 1", output_hook=lambda _: None, timeout=60)
        waits.append(time.perf_counter() - begin)
        assert reply["content"]["status"] == "ok"
client.stop_channels()
manager.shutdown_kernel()
print(statistics.median(waits), max(waits))
