# PyInstaller's description of the bundle. `installer/start.py bundle` runs it in the build environment.
import sys
from pathlib import Path

sys.path.insert(0, str(Path(SPECPATH).parents[1]))

from installer.bundle import contents, layout, libraries, notices, pictures

on_windows = sys.platform == "win32"
found = Analysis(
    [str(layout.SOURCES / "launch.py")],
    hiddenimports=contents.modules(),
    datas=contents.data_files(),
    excludes=contents.unwanted_modules(),
)
# This hook loads Qt at every start, even of a command or a worker. On Linux, Qt finds its files without it.
scripts = [script for script in found.scripts if on_windows or script[0] != "pyi_rth_pyside6"]
files = libraries.only_needed([entry for entry in found.binaries + found.datas if contents.is_wanted(entry)])
files += contents.cbc_files(contents.site_packages(), on_windows)
files.append(notices.written([*scripts, *found.pure, *files]))

archive = PYZ(found.pure)
shared = {"exclude_binaries": True, "upx": False, "contents_directory": layout.INSIDE}
if on_windows:
    shared["icon"] = str(pictures.write_ico(layout.WINDOWS_ICON))
programs = [EXE(archive, scripts, name="hubwright", console=True, **shared)]
if on_windows:
    programs.append(EXE(archive, scripts, name="hubwright-window", console=False, **shared))
COLLECT(*programs, files, name=layout.APPLICATION.name, upx=False)
(layout.APPLICATION / layout.NOTICES).write_bytes((layout.WORK / layout.NOTICES).read_bytes())
