"""What the window remembers between starts."""

from pathlib import Path

from PySide6.QtCore import QLocale, QSettings

from engine.studies.options import SOLVERS, Options, default_solver

MOST_RECENT = 8


def store() -> QSettings:
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "Hubwright", "Hubwright")


def text(key: str, default: str = "") -> str:
    return str(store().value(key, default))


def remember(key: str, value: object) -> None:
    store().setValue(key, value)


def language() -> str:
    return text("language", QLocale.system().name())


def recent_files() -> list[Path]:
    return [Path(line) for line in text("recent").splitlines()]


def add_recent(path: Path) -> None:
    paths = dict.fromkeys([path.absolute(), *recent_files()])
    remember("recent", "\n".join(map(str, list(paths)[:MOST_RECENT])))


def solver_options(study: str = "dispatch") -> Options:
    solver = text("solver") if text("solver") in SOLVERS else default_solver(study)
    try:
        return Options(solver, float(text("gap")), float(text("time_limit")) or None)
    except ValueError:
        return Options(solver)


def set_solver_options(options: Options) -> None:
    """A solver of "" lets each study choose."""
    remember("solver", options.solver)
    remember("gap", options.gap)
    remember("time_limit", options.time_limit or 0)
