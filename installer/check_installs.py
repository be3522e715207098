"""Check that the last commit works outside the checkout, installed from a built wheel and from a git URL.

Run it with the Python of `.venv`, as `-m installer.check_installs`. It runs on Linux and macOS.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import venv
import zipfile
from importlib.metadata import distributions
from pathlib import Path

from installer.commands import CHECKOUT
from installer.dependencies import all_required_by

SHIPPED = ["hubwright.py", "main.py", "docs", "engine", "gui", "projects", "resources"]
LARGEST_SOLVED = 100_000  # bytes


def run(*command: str | Path, folder: Path) -> str:
    # PYTHONPATH could let the checkout stand in for a file that was not installed.
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    variables["QT_QPA_PLATFORM"] = "offscreen"
    done = subprocess.run(command, cwd=folder, env=variables, capture_output=True, encoding="utf-8", check=False)
    if done.returncode != 0:
        sys.exit(f"{done.stdout}{done.stderr}\nExit status {done.returncode} from: {' '.join(map(str, command))}")
    return done.stdout


def build_wheel(clone: Path, folder: Path) -> Path:
    run(sys.executable, "-m", "build", "--outdir", folder, clone, folder=clone.parent)
    (wheel,) = folder.glob("*.whl")
    committed = run("git", "ls-files", "-z", *SHIPPED, folder=clone).rstrip("\0").split("\0")
    with zipfile.ZipFile(wheel) as archive:
        absent = sorted(set(committed) - set(archive.namelist()))
    if absent:
        sys.exit("The wheel lacks these files; see package-data in pyproject.toml:\n" + "\n".join(absent))
    print(f"wheel: holds all {len(committed)} source and data files", flush=True)
    return wheel


def install(source: str, folder: Path, fresh: bool) -> None:
    venv.create(folder, symlinks=True)
    options = ["--constraint", str(CHECKOUT / "installer/constraints.txt")] if fresh else ["--no-deps"]
    run(sys.executable, "-m", "pip", "--python", folder / "bin/python", "install", *options, source, folder=folder)
    if not fresh:
        (site_packages,) = folder.glob("lib/python*/site-packages")
        lend_dependencies(site_packages)


def lend_dependencies(site_packages: Path) -> None:
    """Link only what the install declares, so that an undeclared dependency still fails to import."""
    (hubwright,) = distributions(path=[str(site_packages)])
    for package in all_required_by(hubwright.requires or []).values():
        for name in {file.parts[0] for file in package.files or []} - {"..", "__pycache__"}:
            if not (site_packages / name).exists():
                (site_packages / name).symlink_to(str(package.locate_file(name)))


def run_examples(installed: Path, folder: Path, every_one: bool) -> int:
    folder.mkdir()
    hubwright = installed / "bin/hubwright"
    run(installed / "bin/python", "-c", "import gui.app, engine.worker, hubwright", folder=folder)
    run(hubwright, "selftest", folder=folder)
    examples = run(hubwright, "examples", "示例 hubs", folder=folder).splitlines()
    if not any(examples):
        sys.exit("`hubwright examples` wrote no example.")
    examples = examples if every_one else examples[:1]
    # A year takes most of a minute to solve and report, and shows no more of the install than a day does.
    years = [example for example in examples if (folder / example).stat().st_size > LARGEST_SOLVED]
    for example in years:
        run(hubwright, "convert", example, "year.hub", folder=folder)
    examples = [example for example in examples if example not in years]
    for number, example in enumerate(examples):
        report = folder / f"{number}.xlsx"
        status = json.loads(run(hubwright, "dispatch", example, "--json", "--report", report, folder=folder))["status"]
        if status != "optimal" or not zipfile.is_zipfile(report):
            sys.exit(f"{example} should give an optimal plan and a report. Its status is {status}.")
    return len(examples)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fresh", action="store_true", help="install the dependencies anew instead of linking them")
    fresh = parser.parse_args().fresh
    with tempfile.TemporaryDirectory(prefix="hubwright-installs-") as name:
        scratch = Path(name)
        clone = scratch / "clone"
        run("git", "clone", CHECKOUT, clone, folder=scratch)
        sources = {"wheel": str(build_wheel(clone, scratch / "dist")), "git": f"git+{clone.as_uri()}"}
        for kind, source in sources.items():
            install(source, scratch / kind, fresh)
            count = run_examples(scratch / kind, scratch / f"{kind}-work", every_one=kind == "wheel")
            print(f"{kind}: {count} examples solved and reported", flush=True)


if __name__ == "__main__":
    main()
