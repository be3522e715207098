"""Prove that the portable archive in dist/ needs nothing of this machine.

Run it as root, on Linux, in the checkout: `python3 -m installer.bundle.prove`. Screenshots go to build/proof.
"""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
import zipfile
from collections.abc import Callable
from pathlib import Path
from tempfile import mkdtemp
from typing import TypeVar

from installer import apt
from installer.bundle.bare_system import BareSystem
from installer.bundle.layout import CHECKOUT, DIST, INSIDE, SMALL_MODEL
from installer.bundle.libraries import OF_A_DESKTOP, OF_ANY_LINUX
from installer.bundle.linux import ARCHIVE
from installer.steps import SetupError, must_run, output_of, require, say

T = TypeVar("T")

FOLDER = "微网 测试 é"
PICTURES = CHECKOUT / "build/proof"
TOOLS = {
    "Xvfb": "xvfb",
    "openbox": "openbox",
    "xdotool": "xdotool",
    "import": "imagemagick",
    "qemu-x86_64": "qemu-user",
}
SOLVERS = {"cbc": "CBC", "highs": "HiGHS"}
EXAMPLE = "wind-microgrid.toml"
PATIENCE_SECONDS = 120


def wait_for(what: str, look: Callable[[], T | None]) -> T:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := look()):
        if time.monotonic() > deadline:
            screenshot("failure")
            raise SetupError(f"Waited in vain for {what}. See {PICTURES / 'failure.png'}.")
        time.sleep(1)
    return found


def screenshot(name: str) -> None:
    must_run(["import", "-window", "root", PICTURES / f"{name}.png"])


def active_window() -> str | None:
    return output_of(["xdotool", "getactivewindow"])


def opened_by(key: str, window: str) -> str:
    """Press the key until it opens another window: until then, its action is disabled."""

    def press() -> str | None:
        if (active := active_window()) not in (None, window):
            return active
        must_run(["xdotool", "key", key])
        return None

    return wait_for(f"the window of {key}", press)


def report_holds(report: Path, solver: str, cost: float) -> bool:
    with zipfile.ZipFile(report) as book:
        parts = [name for name in book.namelist() if name.endswith(("/sheet1.xml", "/sharedStrings.xml"))]
        summary = "".join(book.read(name).decode() for name in parts)
    numbers = [float(part.partition("<")[0]) for part in summary.split("<v>")[1:]]
    named = [name for name in SOLVERS.values() if name in summary]
    return named == [SOLVERS[solver]] and any(abs(number - cost) <= 2e-4 * abs(cost) for number in numbers)


class Proof:
    def __init__(self, system: BareSystem) -> None:
        self.system, self.folder = system, system.home / FOLDER
        self.program, self.hub = self.folder / "hubwright/hubwright", self.folder / EXAMPLE
        system.outside(self.folder).mkdir()
        must_run(["tar", "-xf", DIST / ARCHIVE, "-C", system.outside(self.folder)])
        system.outside(self.folder).chmod(0o777)  # the application inside stays root's, as when it is installed

    def commands(self) -> float:
        """Returns the example's cost."""
        run, costs = self.system.run, []
        say(run(self.program, "selftest"))
        run(self.program, "examples", self.folder)
        for solver in SOLVERS:
            report = self.folder / f"报告 {solver}.xlsx"
            answer = json.loads(
                run(self.program, "dispatch", self.hub, "--solver", solver, "--json", "--report", report)
            )
            costs.append(float(answer["cost"]))
            holds = report_holds(self.system.outside(report), solver, costs[0])
            require(holds and answer["status"] == "optimal", f"the command solves with {solver}, and writes a report")
        return costs[0]

    def window(self, solver: str, language: str, cost: float) -> None:
        home = self.system.outside(self.system.home)
        settings = self.system.root / "tmp" / solver / "Hubwright/Hubwright.ini"
        settings.parent.mkdir(parents=True)
        settings.write_text(f"[General]\nlanguage={language}\nsolver={solver}\n", encoding="utf-8")
        for path in (settings, *settings.parents[:2]):
            path.chmod(0o777)
        self.system.variables["XDG_CONFIG_HOME"] = f"/tmp/{solver}"
        project = self.folder / f"微网 {solver}.hub"  # with no runs, so that nothing is exported before this one ends
        self.system.run(self.program, "convert", self.hub, project)
        process = self.system.start(self.program, project)
        window = wait_for(
            "the project", lambda: output_of(["xdotool", "search", "--onlyvisible", "--name", "Hubwright$"])
        )
        must_run(["xdotool", "windowactivate", "--sync", window, "sleep", "3", "key", "F5"])
        opened_by("ctrl+e", window)
        must_run(["xdotool", "sleep", "1", "key", "ctrl+a", "type", f"{self.system.home}/{solver}.xlsx"])
        must_run(["xdotool", "key", "Return"])
        wait_for("the report", (home / f"{solver}.xlsx").exists)
        require(report_holds(home / f"{solver}.xlsx", solver, cost), f"the window solves with {solver}, and exports")
        must_run(["xdotool", "windowactivate", "--sync", window, "key", "ctrl+s", "sleep", "2"])
        screenshot(f"plan-{language}")
        opened_by("F1", window)
        time.sleep(2)
        screenshot(f"manual-{language}")
        must_run(["xdotool", "windowactivate", "--sync", window, "key", "ctrl+q"])
        wait_for("the window to close", lambda: process.poll() is not None)
        require(process.returncode == 0, "it opens the manual, saves and quits")

    def old_processor(self) -> None:
        builds = self.system.outside(self.program.parent) / INSIDE / "cbcbox"
        emulated = ["qemu-x86_64", "-cpu", "Nehalem", "-U", "OPENBLAS_CORETYPE"]  # which would name the real processor
        log = output_of([*emulated, builds / "cbc_dist/bin/cbc", SMALL_MODEL, "-solve"]) or ""
        require("Objective value: 10" in " ".join(log.split()), "CBC solves on an emulated processor without AVX")
        shutil.rmtree(builds / "cbc_dist_avx2")
        self.system.hide_avx2()
        say(self.system.run(self.program, "selftest", "--language", "zh"))


def start_desktop() -> str:
    """Programs reach it by an abstract socket, which only this network namespace has."""
    words = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "unix", "-noreset"]
    server = subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    assert server.stdout
    display = os.environ["DISPLAY"] = f":{int(server.stdout.readline())}"
    subprocess.Popen(["openbox", "--sm-disable"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    wait_for("the window manager", lambda: output_of(["xdotool", "get_num_desktops"]))
    return display


def prove(root: Path) -> None:
    require([name for _, name in socket.if_nameindex()] == ["lo"], "there is no network")
    system = BareSystem(root)
    proof = Proof(system)
    system.add_libraries(OF_ANY_LINUX)
    cost = proof.commands()
    system.add_libraries(OF_A_DESKTOP)
    lent = [path.name for path in root.glob("lib*/**/*")]
    carried = [path.name for path in (system.outside(proof.program.parent) / INSIDE).glob("libx*")]
    require(carried and not set(carried) & set(lent), "the system has none of Qt's X11 helpers")
    say("Qt will now complain that this system has no locale, font settings or keyboard tables.")
    system.variables["DISPLAY"] = start_desktop()
    proof.window("cbc", "zh", cost)
    proof.window("highs", "en", cost)
    proof.old_processor()
    say(f"All holds. Look at the screenshots in {PICTURES}: their text is in the bundle's own fonts.")


def main() -> int:
    if sys.argv[1:2] == ["--inside"]:
        prove(Path(sys.argv[2]))
        return 0
    if not apt.is_root() or not (DIST / ARCHIVE).is_file():
        raise SetupError(f"The proof needs root, to make namespaces, and a built {DIST / ARCHIVE}.")
    apt.provide([package for tool, package in TOOLS.items() if not shutil.which(tool)])
    shutil.rmtree(PICTURES, ignore_errors=True)
    PICTURES.mkdir(parents=True)
    root = mkdtemp(dir=PICTURES)
    # When the first process of such namespaces ends, so do all the others, and its mounts.
    apart = ["unshare", "--net", "--mount", "--pid", "--fork", "--kill-child", "--mount-proc"]
    try:
        return subprocess.call([*apart, sys.executable, "-m", "installer.bundle.prove", "--inside", root], cwd=CHECKOUT)
    finally:
        Path(root).rmdir()


if __name__ == "__main__":
    try:
        sys.exit(main())
    except SetupError as error:
        sys.exit(str(error))
