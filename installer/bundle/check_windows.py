"""Check, on Linux, as much of the Windows bundle as can be checked without Windows.

Run it with the Python of `.venv`, as `-m installer.bundle.check_windows`. It downloads 400 MB of wheels once.
"""

import argparse
import os
import shutil
import subprocess
import sys
import zipfile
from email import message_from_bytes
from pathlib import Path
from tempfile import TemporaryDirectory

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name, parse_wheel_filename

from installer import apt
from installer.bundle import pictures, windows
from installer.bundle.contents import cbc_files
from installer.bundle.layout import CHECKOUT, INSIDE, NOTICES, PROJECT, SMALL_MODEL
from installer.steps import SetupError, must_run, require

WHEELS = CHECKOUT / "build/windows-wheels"
WINDOWS = {"sys_platform": "win32", "platform_system": "Windows", "os_name": "nt", "platform_machine": "AMD64"}
LISTING = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Hubwright"


def pins() -> dict[str, Requirement]:
    lines = (CHECKOUT / "installer/constraints.txt").read_text(encoding="utf-8").splitlines()
    texts = [*PROJECT["dependencies"], *PROJECT["optional-dependencies"]["bundle"], *lines]
    found = [Requirement(text) for text in texts if text and not text.startswith("#")]
    return {canonicalize_name(pin.name): pin for pin in found}


def needs_on_windows(wheel: Path) -> set[str]:
    with zipfile.ZipFile(wheel) as archive:
        (name,) = (name for name in archive.namelist() if name.endswith(".dist-info/METADATA") and name.count("/") == 1)
        needs = map(Requirement, message_from_bytes(archive.read(name)).get_all("Requires-Dist", []))
    applying = (need for need in needs if not need.marker or need.marker.evaluate(WINDOWS | {"extra": ""}))
    return {canonicalize_name(need.name) for need in applying if need.name != "pip"}


def download_wheels() -> dict[str, Path]:
    """pip would judge dependencies by this platform, so they are followed here."""
    known, wheels = pins(), dict[str, Path]()
    direct = [*PROJECT["dependencies"], *PROJECT["optional-dependencies"]["bundle"]]
    waiting: set[str] = {canonicalize_name(Requirement(text).name) for text in direct}
    while waiting:
        if unpinned := waiting - set(known):
            raise SetupError(f"Windows needs these, which have no pin: {', '.join(sorted(unpinned))}")
        pip: list[str | Path] = [sys.executable, "-m", "pip", "download", "--quiet", "--disable-pip-version-check"]
        pip += ["--no-deps", "--only-binary", ":all:", "--platform", "win_amd64", "--dest", WHEELS]
        must_run([*pip, *(str(known[name]) for name in waiting)])
        for wheel in WHEELS.glob("*.whl"):
            name, version, *_ = parse_wheel_filename(wheel.name)
            if name in waiting and version in known[name].specifier:
                wheels[name] = wheel
        waiting = {need for name in waiting for need in needs_on_windows(wheels[name])} - set(wheels)
    return wheels


def stand_in(cbc_wheel: Path, folder: Path) -> Path:
    """An application with CBC's files as a real one has them. The rest can be frozen only on Windows."""
    with zipfile.ZipFile(cbc_wheel) as archive:
        programs = [name for name in archive.namelist() if "/bin/" in name and "debug" not in name]
        archive.extractall(folder / "wheel", programs)
    (package,) = (folder / "wheel").rglob("cbcbox")
    application = folder / "application"
    for place, source, _ in cbc_files(package.parent, on_windows=True):
        (application / INSIDE / place).parent.mkdir(parents=True, exist_ok=True)
        Path(source).rename(application / INSIDE / place)
    for name in ("hubwright.exe", "hubwright-window.exe", NOTICES, f"{INSIDE}/resources/icon.svg"):
        (application / name).parent.mkdir(exist_ok=True)
        (application / name).write_bytes(b"a stand-in")
    return application


def try_under_wine(installer: Path, folder: Path) -> None:
    variables = {"PATH": os.defpath, "HOME": str(folder), "WINEPREFIX": str(folder), "LC_ALL": "C.UTF-8"}
    variables |= {"WINEDEBUG": "-all", "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe="}

    def wine(*words: str | Path) -> str:
        done = subprocess.run(["wine", *words], env=variables, cwd=folder, capture_output=True, check=False)
        return " ".join(done.stdout.decode(errors="replace").split()) if done.returncode == 0 else ""

    folder.mkdir()
    home = folder / "drive_c/微网 测试 é"
    wine("winecfg", "-v", "win10")
    for _ in ("install", "upgrade"):
        wine(installer, "/S", "/D=C:\\微网", "测试", "é")  # NSIS takes the rest of the line, and no quotes
        require((home / "hubwright-window.exe").exists() and not (home / INSIDE / "old.dll").exists(), "it installs")
        (home / INSIDE / "old.dll").touch()
        (home / "plant.hub").touch()
    require(len(list(folder.rglob("Hubwright*.lnk"))) == 3, "it makes three shortcuts")
    require("Hubwright.Project" in wine("reg", "query", r"HKCU\Software\Classes\.hub"), "it takes the file type")
    require("uninstall-hubwright.exe" in wine("reg", "query", LISTING), "Windows lists it")
    shutil.copy(SMALL_MODEL, folder / "m.lp")
    for cbc in home.glob(f"{INSIDE}/cbcbox/*/bin/cbc.exe"):
        require("Objective value: 10" in wine(cbc, "m.lp", "-solve"), f"{cbc.parents[1].name} has all that it needs")
    wine(home / "uninstall-hubwright.exe", "/S")
    subprocess.run(["wineserver", "--wait"], env=variables, check=True)  # the uninstaller hands over to a copy
    require([path.name for path in home.iterdir()] == ["plant.hub"], "the uninstaller leaves the project and no more")
    require(not list(folder.rglob("Hubwright*.lnk")), "it removes the shortcuts")
    require("Hubwright" not in (folder / "user.reg").read_text(encoding="utf-8"), "it clears the registry")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--wine", action="store_true", help="also install, upgrade and uninstall under Wine")
    with_wine = parser.parse_args().wine
    apt.provide(
        ["nsis"] * (not shutil.which("makensis")) + ["wine", "wine64"] * (with_wine and not shutil.which("wine"))
    )
    wheels = download_wheels()
    require(wheels, f"each of {len(wheels)} packages has a pin and a wheel for Windows")
    os.chdir(CHECKOUT)
    types = [sys.executable, "-m", "mypy", "--platform", "win32", "--cache-dir", "build/mypy-windows"]
    must_run([*types, "--exclude", r"bundle/(prove|bare_system)\.py"])
    with TemporaryDirectory() as name:
        folder = Path(name)
        application, icon = stand_in(wheels["cbcbox"], folder), pictures.write_ico(folder / "hubwright.ico")
        options = ["-XTarget amd64-unicode"] if with_wine else []  # Debian's Wine runs only 64-bit programs
        installer = windows.compile_installer(application, icon, folder / "hubwright-setup.exe", *options)
        require(installer.is_file(), "the installer's script compiles without a warning")
        if with_wine:
            try_under_wine(installer, folder / "wine")


if __name__ == "__main__":
    try:
        main()
    except SetupError as error:
        sys.exit(str(error))
