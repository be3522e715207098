"""A Linux with next to nothing in it, for the proof: no Python, no shell, no fonts and no time zones."""

import os
import re
import shutil
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from installer.steps import SetupError, must_run, output_of

USER = 54321  # of no account


class BareSystem:
    """It mounts things, so make it in a mount namespace of its own."""

    def __init__(self, root: Path) -> None:
        self.root, self.home = root, Path("/home/operator")
        self.variables = {"PATH": "", "HOME": str(self.home)}
        must_run(["mount", "-t", "tmpfs", "-o", "mode=755", "none", root])
        for folder in ("proc", "dev/shm", "tmp", "home/operator"):
            (root / folder).mkdir(parents=True)
        for folder in ("dev/shm", "tmp"):
            (root / folder).chmod(0o1777)
        os.chown(self.outside(self.home), USER, USER)
        must_run(["mount", "-t", "proc", "proc", root / "proc"])
        for device in ("dev/null", "dev/urandom"):
            (root / device).touch()
            must_run(["mount", "--bind", f"/{device}", root / device])

    def outside(self, path: Path) -> Path:
        return self.root / path.relative_to("/")

    def add_libraries(self, names: Iterable[str]) -> None:
        """This machine's, with those that they link to."""
        known = dict(re.findall(r"(\S+) \(libc6,\S+.*=> (\S+)", output_of(["/sbin/ldconfig", "-p"]) or ""))
        for name in names:
            if name not in known:
                raise SetupError(f"This machine lacks {name}.")
            for library in {known[name], *re.findall(r"(/\S+) \(0x", output_of(["ldd", known[name]]) or "")}:
                self.outside(Path(library)).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(library, self.outside(Path(library)))

    def hide_avx2(self) -> None:
        """From programs that ask /proc."""
        description = self.root / "cpuinfo"
        description.write_bytes(Path("/proc/cpuinfo").read_bytes().replace(b" avx2", b""))
        must_run(["mount", "--bind", description, self.root / "proc/cpuinfo"])

    def start(self, *command: str | Path, **options: Any) -> "subprocess.Popen[bytes]":
        def enter() -> None:
            os.chroot(self.root)
            os.chdir(self.home)
            os.setgroups([])
            os.setgid(USER)
            os.setuid(USER)

        return subprocess.Popen(command, env=self.variables, stdin=subprocess.DEVNULL, preexec_fn=enter, **options)

    def run(self, *command: str | Path) -> str:
        process = self.start(*command, stdout=subprocess.PIPE)
        output = process.communicate()[0].decode()
        if process.returncode:
            raise SetupError(f"{output}\nExit status {process.returncode} from: {' '.join(map(str, command))}")
        return output
