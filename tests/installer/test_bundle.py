"""What can be checked of the bundle without building it."""

import ast
import shutil
import subprocess
import sys
import sysconfig
import tarfile
from importlib.metadata import distribution
from pathlib import Path

import pytest

from engine import jobs
from installer.bundle import contents, launch, libraries, linux, notices, pictures, windows
from installer.bundle.layout import CHECKOUT, INSIDE, NOTICES, PROJECT, SMALL_MODEL
from installer.dependencies import all_required_by
from installer.steps import SetupError

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="of the Linux bundle")


def test_the_window_uses_only_qt_modules_that_the_bundle_has():
    lines = [line for path in (CHECKOUT / "gui").rglob("*.py") for line in path.read_text("utf-8").splitlines()]
    used = {line.split()[1] for line in lines if line.lstrip().startswith(("from PySide6.", "import PySide6."))}
    assert "PySide6.QtWidgets" in used
    assert not used & set(contents.unwanted_modules())
    assert "PySide6.QtQuick" in contents.unwanted_modules()


def test_a_library_goes_with_the_plugin_that_needs_it():
    links = {
        "PySide6/QtGui.abi3.so": ["libQt6Gui.so.6", "libstdc++.so.6"],
        "PySide6/Qt/lib/libQt6Gui.so.6": ["libxkbcommon.so.0", "libfontconfig.so.1"],
        "PySide6/Qt/plugins/platforms/libqxcb.so": ["libxcb-cursor.so.0"],
        "PySide6/plugins/platforms/qwindows.dll": ["QT6GUI.DLL", "ucrtbase.dll"],
        "PySide6/Qt6Gui.dll": [],
        "libxkbcommon.so.0": [],
        "libxcb-cursor.so.0": [],
        "libpython3.11.so.1.0": [],
    }
    left_out = {
        "PySide6/Qt/plugins/platforms/libqvnc.so": ["libQt6Network.so.6"],
        "PySide6/Qt/lib/libQt6Network.so.6": [],
        "PySide6/opengl32sw.dll": [],
        "libfontconfig.so.1": ["libexpat.so.1"],
        "libexpat.so.1": [],
        "libstdc++.so.6": [],
        "ucrtbase.dll": [],
    }
    files = [(name, name, "EXTENSION" if "abi3" in name else "BINARY") for name in links | left_out]
    kept = libraries.only_needed(list(filter(contents.is_wanted, files)), (links | left_out).get)
    assert [name for name, *_ in kept] == list(links)


@on_linux
def test_the_chosen_files_of_cbc_are_enough_and_hold_no_debug_build(tmp_path):
    files = contents.cbc_files(Path(sysconfig.get_path("platlib")), on_windows=False)
    assert {Path(place).parts[1] for place, *_ in files} <= {"cbc_dist", "cbc_dist_avx2"}
    assert sum(Path(source).stat().st_size for _, source, _ in files) < 100e6
    for place, source, _ in files:
        if "avx2" not in place:
            (tmp_path / place).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(source, tmp_path / place)
    log = subprocess.check_output([tmp_path / "cbcbox/cbc_dist/bin/cbc", SMALL_MODEL, "-solve"], env={}, cwd=tmp_path)
    assert b"Objective value: 10" in b" ".join(log.split())


def test_every_dependency_has_a_notice(monkeypatch):
    texts = {name: notices.package_notice(one) for name, one in all_required_by(PROJECT["dependencies"]).items()}
    assert "Eclipse Public License" in texts["cbcbox"]
    assert "LGPL-3.0" in texts["pyside6-essentials"]
    assert "quick-xml" in texts["python-calamine"]
    monkeypatch.setattr(notices, "EMBEDDED", {})
    with pytest.raises(SetupError, match="shiboken6 has no licence file"):
        notices.package_notice(distribution("shiboken6"))


def test_a_library_of_unknown_origin_stops_the_build(tmp_path):
    with pytest.raises(SetupError, match=r"libstray\.so is not known"):
        notices.system_notice(tmp_path / "libstray.so")


def test_the_bundle_keeps_its_libraries_and_the_desktops_qt_apart():
    variables = {"LD_LIBRARY_PATH": "/opt/h:/own", "LD_LIBRARY_PATH_ORIG": "/own", "QT_PLUGIN_PATH": "/kde"}
    variables |= {"QT_QPA_PLATFORM": "wayland", "QT_IM_MODULE": "fcitx"}
    launch.fit_to_linux(variables)
    assert variables == {
        "LD_LIBRARY_PATH": "/own",
        "PYINSTALLER_RESET_ENVIRONMENT": "1",
        "QT_QPA_PLATFORM": "xcb",
        "QT_IM_MODULE": "ibus",
        "IBUS_USE_PORTAL": "1",
    }


def test_a_frozen_program_becomes_the_worker_when_started_as_one(monkeypatch):
    served = []
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "argv", jobs.worker_command())
    monkeypatch.setattr(launch, "fit_to_linux", lambda variables: None)
    monkeypatch.setattr("engine.worker.serve", lambda: served.append(True))
    assert (launch.launch(), served) == (0, [True])


@pytest.fixture
def application(tmp_path):
    folder = tmp_path / "application"
    (folder / INSIDE).mkdir(parents=True, mode=0o700)
    (folder / NOTICES).write_text("notices", encoding="utf-8")
    shutil.copy(shutil.which("true") or sys.executable, folder / "hubwright")
    return folder


@pytest.mark.skipif(not (shutil.which("dpkg-deb") and shutil.which("objdump")), reason="needs Debian's tools")
def test_the_linux_packages_are_open_to_all_and_tell_the_desktop(application, tmp_path):
    archive, deb = linux.packages(application, tmp_path)
    with tarfile.open(archive) as members:
        modes = {member.name: member.mode for member in members}
    assert (modes["hubwright/hubwright"], modes[f"hubwright/{INSIDE}"]) == (0o755, 0o755)
    listing = subprocess.check_output(["dpkg-deb", "--contents", deb], encoding="utf-8")
    for place in ("bin/hubwright -> /opt/hubwright/hubwright", "hubwright.desktop", "hubwright.svg", "hubwright.xml"):
        assert place in listing
    needs = subprocess.check_output(["dpkg-deb", "--field", deb, "Depends"], encoding="utf-8")
    assert needs.startswith("libc6 (>= 2.")
    assert "python" not in needs


@pytest.mark.skipif(not shutil.which("makensis"), reason="needs NSIS")
def test_the_windows_installer_compiles_with_the_icon(application, tmp_path):
    icon = pictures.write_ico(tmp_path / "icon.ico")
    assert windows.compile_installer(application, icon, tmp_path / "hubwright-setup.exe").read_bytes()[:2] == b"MZ"


def test_the_build_starts_on_a_python_with_no_packages():
    subprocess.run([sys.executable, "-S", "-c", "import installer.bundle.build"], cwd=CHECKOUT, check=True)
    ast.parse((CHECKOUT / "installer/bundle/hubwright.spec").read_text(encoding="utf-8"))
