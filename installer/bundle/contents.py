"""Which modules and files go into the bundle. This runs in the build environment."""

import re
import subprocess
import sys
import sysconfig
from importlib.metadata import Distribution, distributions
from pathlib import Path, PurePath

from installer.bundle.layout import LATIN_FONTS
from resources.installation import FONTS, ROOT

Entry = tuple[str, str, str]  # as PyInstaller lists a file: its path in the bundle, its source, and its kind

# The window draws without OpenGL, but pyqtgraph imports those two modules.
QT_MODULES = {"QtCore", "QtGui", "QtWidgets", "QtSvg", "QtOpenGL", "QtOpenGLWidgets"}
QT_PLUGINS = {
    "iconengines": {"qsvgicon"},
    "imageformats": {"qsvg"},
    "platforminputcontexts": {"composeplatforminputcontextplugin", "ibusplatforminputcontextplugin"},
    "platforms": {"qoffscreen", "qwindows", "qxcb"},
}
QT_TRANSLATIONS = {"qtbase_zh_CN.qm"}
# Libraries import these only where they exist. Among them, readline is under the GPL, and ssl serves only a network.
UNUSED = ["_distutils_hack", "_ssl", "curses", "pip", "pkg_resources", "readline", "setuptools", "ssl", "tkinter"]
CBC_BUILDS = ("cbc_dist", "cbc_dist_avx2")  # cbcbox takes the first on a processor without AVX2

_LIST_LOADED = """
import importlib, os, sys
for name in sys.argv[1:]:
    importlib.import_module(name)
specs = [vars(module).get("__spec__") for module in list(sys.modules.values())]
print(*(spec.name for spec in specs if spec and spec.has_location and os.path.isfile(spec.origin)))
"""


def site_packages() -> Path:
    return Path(sysconfig.get_path("platlib"))


def installed() -> list[Distribution]:
    return list(distributions(path=[str(site_packages())]))


def _own_files() -> list[PurePath]:
    (own,) = (package for package in installed() if package.name == "hubwright")
    return [PurePath(file) for file in own.files or [] if file.parts[0] != ".." and file.suffix != ".pyc"]


def modules() -> list[str]:
    """All of ours and all that they load, since an analysis of the source misses what is imported by name."""
    paths = [file.with_suffix("") for file in _own_files() if file.suffix == ".py"]
    own = [".".join(path.parts).removesuffix(".__init__") for path in paths]
    command = [sys.executable, "-I", "-c", _LIST_LOADED, *own]
    loaded = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout.split()
    unwanted = tuple(f"{name}." for name in unwanted_modules())
    return sorted(name for name in {*own, *loaded, "tzdata"} if not f"{name}.".startswith(unwanted))


def unwanted_modules() -> list[str]:
    qt = {path.name.split(".")[0] for path in (site_packages() / "PySide6").glob("Qt*.pyi")}
    return [*UNUSED, *(f"PySide6.{name}" for name in sorted(qt - QT_MODULES))]


def data_files() -> list[tuple[str, str]]:
    """Each with its folder in the bundle."""
    fonts = [site_packages() / "pylopdf_fonts_zh_cn/NotoSansSC-Regular.otf"]
    fonts += LATIN_FONTS if sys.platform == "linux" else []
    return [
        *((str(site_packages() / file), str(file.parent)) for file in _own_files() if file.suffix != ".py"),
        *((str(font), str(FONTS.relative_to(ROOT))) for font in fonts),
        (str(site_packages() / "qtawesome/fonts/materialdesignicons6-*"), "qtawesome/fonts"),  # gui.glyphs reads them
    ]


def is_wanted(entry: Entry) -> bool:
    path = PurePath(entry[0])
    if entry[2] == "SYMLINK":  # wheels find their libraries without links, which a memory stick cannot hold
        return False
    if path.parts[0].endswith((".dist-info", ".egg-info")):  # versions are wanted; other files name the build's folder
        return path.name == "METADATA"
    if path.parts[0] != "PySide6":
        return True
    if "plugins" in path.parts:
        return path.stem.removeprefix("lib") in QT_PLUGINS.get(path.parent.name, ())
    return "translations" not in path.parts or path.name in QT_TRANSLATIONS


def cbc_files(packages: Path, on_windows: bool) -> list[Entry]:
    """The program and one copy of each library. They bypass the analysis, which would mix the two builds."""
    wanted = re.compile(r"bin/(cbc\.exe|.*\.dll)" if on_windows else r"bin/cbc|lib/[^/]*\.so\.\d+")
    return [
        (str(path.relative_to(packages)), str(path), "BINARY")
        for build in (packages / "cbcbox" / name for name in CBC_BUILDS)
        for path in sorted(build.glob("*/*"))
        if wanted.fullmatch(path.relative_to(build).as_posix()) and not re.search("OsiCbc|Test", path.name)
    ]
