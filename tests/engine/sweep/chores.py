"""Work for the pool's processes, which import it by name."""

import os


def square_or_die(number):
    if number == 1:
        os._exit(9)
    return number**2
