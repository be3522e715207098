"""Pack the application for Linux: a portable archive, and a Debian package."""

import os
import platform
import shutil
import tarfile
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from installer.bundle.layout import NOTICES, PROJECT, SOURCES, VERSION
from installer.bundle.libraries import OF_A_DESKTOP, OF_ANY_LINUX, oldest_glibc
from installer.steps import must_run, output_of, say
from resources.installation import ICON

ARCHIVE = f"hubwright-{VERSION}-linux-{platform.machine()}.tar.gz"
# dpkg itself has the desktop take note of these.
DESKTOP_FILES = {
    "usr/share/applications/hubwright.desktop": SOURCES / "hubwright.desktop",
    "usr/share/icons/hicolor/scalable/apps/hubwright.svg": ICON,
    "usr/share/mime/packages/hubwright.xml": SOURCES / "hubwright.xml",
}
CONTROL = """\
Package: hubwright
Version: {version}
Architecture: {architecture}
Maintainer: Hubwright
Installed-Size: {kilobytes}
Depends: libc6 (>= {glibc}), {packages}
Section: science
Priority: optional
Description: planner for microgrids and integrated energy systems
 {description}.
"""


def packages(application: Path, folder: Path) -> Iterator[Path]:
    glibc = oldest_glibc(application)
    say(f"It needs glibc {glibc} or later.")
    _open_to_all(application)
    yield _archive(application, folder / ARCHIVE)
    yield _deb(application, folder, glibc)


def _open_to_all(folder: Path) -> None:
    """Whatever the builder's umask is."""
    for path in (folder, *folder.rglob("*")):
        if not path.is_symlink():
            path.chmod(0o755 if path.stat().st_mode & 0o100 else 0o644)


def _archive(application: Path, path: Path) -> Path:
    def without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
        member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
        return member

    with tarfile.open(path, "w:gz", compresslevel=6) as archive:
        archive.add(application, "hubwright", filter=without_owner)
    return path


def _deb(application: Path, folder: Path, glibc: str) -> Path:
    architecture = output_of(["dpkg", "--print-architecture"])
    control = CONTROL.format(
        version=VERSION,
        architecture=architecture,
        kilobytes=sum(path.stat().st_size for path in application.rglob("*")) // 1024,
        glibc=glibc,
        packages=", ".join(sorted({*OF_ANY_LINUX.values(), *OF_A_DESKTOP.values()} - {"libc6"})),
        description=PROJECT["description"],
    )
    path = folder / f"hubwright_{VERSION}_{architecture}.deb"
    with TemporaryDirectory(dir=folder) as name:
        root = Path(name)
        shutil.copytree(application, root / "opt/hubwright", copy_function=os.link)
        for place, source in (DESKTOP_FILES | {"usr/share/doc/hubwright/copyright": application / NOTICES}).items():
            (root / place).parent.mkdir(parents=True)
            shutil.copyfile(source, root / place)
        (root / "usr/bin").mkdir()
        (root / "usr/bin/hubwright").symlink_to("/opt/hubwright/hubwright")
        (root / "DEBIAN").mkdir()
        (root / "DEBIAN/control").write_text(control, encoding="utf-8")
        _open_to_all(root)
        # xz would save a quarter of the size, and take several times as long as the whole build.
        must_run(["dpkg-deb", "--root-owner-group", "-Zgzip", "-z6", "--build", root, path])
    return path
