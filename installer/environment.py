"""The checkout's `.venv`: tell what it lacks, and make or repair it."""

import hashlib
import json
import shutil
import sys
import tomllib
import venv
from dataclasses import asdict, dataclass
from enum import Enum, auto
from pathlib import Path
from subprocess import CalledProcessError

from installer.steps import SetupError, output_of, say, succeeds


class Work(Enum):
    NONE = auto()
    UPDATE = auto()
    REBUILD = auto()


@dataclass(frozen=True)
class Stamp:
    """What was installed. It is written last, so a half-made environment has none."""

    checkout: str
    python: str | None
    pins: str
    dev: bool


class Environment:
    def __init__(self, checkout: Path) -> None:
        self.checkout = checkout
        self.folder = checkout / ".venv"
        self._stamp_file = self.folder / "hubwright-stamp.json"
        self._constraints = checkout / "installer" / "constraints.txt"

    def program(self, name: str) -> Path:
        return self.folder / (f"Scripts/{name}.exe" if sys.platform == "win32" else f"bin/{name}")

    def work_needed(self, dev: bool) -> Work:
        stamp = self._stamp()
        # Scripts in a venv hold absolute paths, and its packages serve one version of Python.
        if stamp is None or stamp.checkout != str(self.checkout) or stamp.python != self._python_version():
            return Work.REBUILD
        if stamp.pins != self._pins() or (dev and not stamp.dev) or not self.program("hubwright").exists():
            return Work.UPDATE
        return Work.NONE

    def carry_out(self, work: Work, dev: bool) -> None:
        try:
            if work is Work.REBUILD:
                self._rebuild(dev)
            elif work is Work.UPDATE:
                stamp = self._stamp()
                self._install(dev or bool(stamp and stamp.dev))
        except (OSError, CalledProcessError) as error:
            raise SetupError(
                f"{self.folder} could not be set up: {error}\n"
                "Close Hubwright if it is open, and check that you may write there and that the disk has room."
            ) from error

    def _rebuild(self, dev: bool) -> None:
        """The old one comes back on failure: with no network, it may be the only copy of the packages."""
        say(f"Making {self.folder}")
        spare = self.checkout / ".venv.old"
        if self.folder.is_symlink() or self.folder.exists():
            _remove(spare)
            self.folder.rename(spare)
        try:
            venv.create(self.folder, with_pip=True, symlinks=sys.platform != "win32")
            self._install(dev)
        except BaseException:
            _remove(self.folder)
            if spare.exists():
                spare.rename(self.folder)
            raise
        _remove(spare)

    def _install(self, dev: bool) -> None:
        say("Installing the pinned Python packages. The first time, this takes a few minutes.")
        pip: list[str | Path] = [self.program("python"), "-m", "pip", "install", "--disable-pip-version-check"]
        target = f"{self.checkout}[dev]" if dev else str(self.checkout)
        if not succeeds([*pip, "--constraint", self._constraints, "--editable", target]):
            raise SetupError(
                "The Python packages could not be installed; pip's reason is above.\n"
                "This step needs a network, or a package mirror in pip's settings. Connect, and start Hubwright again."
            )
        stamp = Stamp(str(self.checkout), self._python_version(), self._pins(), dev)
        self._stamp_file.write_text(json.dumps(asdict(stamp)), encoding="utf-8")

    def _stamp(self) -> Stamp | None:
        try:
            return Stamp(**json.loads(self._stamp_file.read_text(encoding="utf-8")))
        except (OSError, TypeError, ValueError):
            return None

    def _python_version(self) -> str | None:
        return output_of([self.program("python"), "-I", "-S", "-c", "import sys; print(sys.version_info[:2])"])

    def _pins(self) -> str:
        """A digest of all that decides what pip installs; a linter's setting is not part of it."""
        try:
            settings = tomllib.loads((self.checkout / "pyproject.toml").read_text(encoding="utf-8"))
        except tomllib.TOMLDecodeError as error:
            raise SetupError(f"pyproject.toml cannot be read: {error}") from error
        # An editable install knows only the top-level packages that it saw.
        packages = sorted(path.parent.name for path in self.checkout.glob("*/__init__.py"))
        constraints = self._constraints.read_text(encoding="utf-8")
        facts = [settings["project"], settings.get("tool", {}).get("setuptools"), packages, constraints]
        return hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()


def _remove(path: Path) -> None:
    if path.is_symlink() or path.is_file():
        path.unlink()
    elif path.exists():
        shutil.rmtree(path)
