"""The third-party notices, made from the list of what a bundle holds. A file of unknown origin stops the build."""

import json
import platform
import re
import sys
import sysconfig
import tomllib
from collections.abc import Iterable
from importlib.metadata import Distribution
from pathlib import Path

from installer.bundle import layout
from installer.bundle.contents import Entry, installed, site_packages
from installer.steps import SetupError, output_of

EMBEDDED: dict[str, dict[str, list[str]]] = tomllib.loads(
    (layout.SOURCES / "embedded.toml").read_text(encoding="utf-8")
)
LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
MICROSOFT_RUNTIME = ("vcruntime", "msvcp")
PREAMBLE = """\
Hubwright {version} contains the software below, each part unchanged and under its own licence.
Hubwright {version} 包含下列软件，均未经修改，各自适用其许可证。

Qt, PySide6 and libquadmath are under the GNU LGPL. They are separate libraries in the folder {inside}, which you may
replace with builds of your own. Their source, of the versions named here, is at https://download.qt.io and
https://gcc.gnu.org. The source of CBC and its libraries, under the Eclipse Public License, is at
https://github.com/coin-or. On Windows, Microsoft's Visual C++ runtime is included as its licence allows.
Portions of this software are copyright The FreeType Project (https://freetype.org).
"""


def written(entries: Iterable[Entry]) -> Entry:
    sources = {Path(source) for _, source, _ in entries if source and source != "-"}  # a namespace package has none
    parts = {f"Python {platform.python_version()}": _python_notice()}
    for package in sorted(installed(), key=_key):
        files = {Path(str(file.locate())) for file in package.files or []}
        if _key(package) != "hubwright" and files & sources:
            parts[f"{package.name} {package.version}"] = package_notice(package)
    ours = (layout.CHECKOUT, Path(sys.base_prefix, "DLLs"), Path(sysconfig.get_path("stdlib")))
    for source in sorted(sources):
        is_pythons = source.name.lower().startswith(("libpython", "python3", *MICROSOFT_RUNTIME))
        if not is_pythons and not any(map(source.is_relative_to, ours)):
            parts.update(system_notice(source))
    licences = {licence for inner in EMBEDDED.values() for _, licence in inner.values()}
    parts |= {f"The licence {name}": _text(site_packages() / f"spdx/data/{name}.txt") for name in sorted(licences)}
    text = [PREAMBLE.format(version=layout.VERSION, inside=layout.INSIDE), *(f"  {title}" for title in parts)]
    text += [f"\n\n{'=' * 100}\n{title}\n{'=' * 100}\n\n{notice}" for title, notice in parts.items()]
    path = layout.WORK / layout.NOTICES
    path.write_text("\n".join(text), encoding="utf-8")
    return layout.NOTICES, str(path), "DATA"


def _key(package: Distribution) -> str:
    return re.sub(r"[-_.]+", "-", package.name).lower()


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace").strip()


def _embedded_in(key: str) -> list[str]:
    inner = EMBEDDED.get(key, {})
    lines = [f"  {name}: copyright {holder}; under {licence}" for name, (holder, licence) in inner.items()]
    return ["\n".join(["It contains these, whose licences are at the end:", *lines])] if lines else []


def _python_notice() -> str:
    folder = sys.base_prefix if sys.platform == "win32" else sysconfig.get_path("stdlib")
    return "\n\n".join([_text(Path(folder, "LICENSE.txt")), *_embedded_in("python")])


def package_notice(package: Distribution) -> str:
    files = package.files or []
    named = [file for file in files if LICENCE_FILE.search(file.name) and file.suffix not in (".py", ".pyc")]
    texts = dict.fromkeys(_text(Path(str(file.locate()))) for file in named if "Qt-Commercial" not in file.name)
    if not (notice := [*texts, *_embedded_in(_key(package))]):
        raise SetupError(f"{package.name} has no licence file. Describe it in installer/bundle/embedded.toml.")
    for bill in (file for file in files if file.name.endswith(".cyclonedx.json")):
        notice.append(_crates(json.loads(bill.read_text(encoding="utf-8"))["components"]))
    return "\n\n".join(notice)


def _crates(components: list[dict[str, object]]) -> str:
    """A package written in Rust lists what it is compiled from."""
    lines = ["It is compiled from:"]
    for crate in components:
        licences = crate.get("licenses")
        if crate.get("scope") != "excluded" and isinstance(licences, list):
            terms = ", ".join(one.get("expression", "") for one in licences)
            lines.append(f"  {crate['name']} {crate['version']}, by {crate.get('author', 'its authors')}: {terms}")
    return "\n".join(lines)


def system_notice(library: Path) -> dict[str, str]:
    """Debian's statement for the package that it came from, with the licences that this refers to."""
    owner = output_of(["dpkg-query", "--search", f"*/{library.parent.name}/{library.resolve().name}"]) or ""
    statement = Path("/usr/share/doc", owner.partition(":")[0], "copyright")
    if not owner or not statement.is_file():
        raise SetupError(
            f"The licence of {library} is not known. On Linux, build on Debian or Ubuntu with /usr/share/doc in "
            "place. On Windows, take that library's folder out of the PATH."
        )
    text = _text(statement)
    common = [Path(name) for name in re.findall(r"/usr/share/common-licenses/[\w.-]*\w", text)]
    return {statement.parent.name: text} | {str(path): _text(path) for path in common if path.is_file()}
