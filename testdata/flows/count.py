"""Asks one layq process about many windows, each after the answer to the last."""
import subprocess
import sys

command = ["layq", "window", sys.argv[1], "--layer", "68/20", "--count", "--batch", "-"]
with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as layq:
    def count(*window):
        print(*window, file=layq.stdin, flush=True)
        return int(layq.stdout.readline())

    side = 1
    while count(0, 0, side, side) < 100 and side < 1000:
        side *= 2
    print(f"{side} um hold {count(0, 0, side, side)} shapes")
sys.exit(layq.returncode)
