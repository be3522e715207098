import sys
import textwrap

import pytest

from engine.solve import cbc

PRELUDE = """
import os, subprocess, sys, time
from pathlib import Path

answer, progress = Path("s.txt"), Path("p.csv")
integer = "-ratioGap" in sys.argv

def real():
    subprocess.run([{real!r}, *sys.argv[1:]], check=True)

def verdict(text):
    head, rest = answer.read_text().split("\\n", 1)
    answer.write_text(text + " - objective value " + head.split()[-1] + "\\n" + rest)

def report(*rows):
    progress.write_text("".join(row + "\\n" for row in ["time,primal,dual,source,nodes", *rows]))

def work(seconds):
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        pass
"""


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Put a script in CBC's place. It may call `real()` and then tamper with the answer."""

    def install(body):
        script = tmp_path / "stand_in.py"
        script.write_text(PRELUDE.format(real=cbc.program()[0]) + textwrap.dedent(body), encoding="utf-8")
        monkeypatch.setattr(cbc, "program", lambda: [sys.executable, "-S", str(script)])

    return install
