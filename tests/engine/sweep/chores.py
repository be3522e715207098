"""Work for the pool's processes, which import it by name."""

import os
import subprocess
import sys


def wait_for_a_solver(_):
    with subprocess.Popen([sys.executable, "-c", "import time; time.sleep(60)"]):
        print("solving", flush=True)


def square_or_die(number):
    if number == 1:
        os._exit(9)
    return number**2
