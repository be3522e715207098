"""Try each part of an installation on a hub whose answer is known.

Solving is left to a worker, as in the window, so that a solver that crashes or hangs is reported like any other fault.
"""

import pickle
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial
from pathlib import Path
from subprocess import Popen
from tempfile import TemporaryDirectory, mkdtemp
from typing import Any

from engine.errors import InputError
from engine.hub.review import inputs_of
from engine.jobs import Failure, Finished, Job, end_worker, start_worker
from engine.studies.options import SOLVERS, Options
from engine.studies.result import Result
from engine.studies.sweep_result import Axis
from projects.files import open_project, save_project
from projects.project import Project
from projects.runs import Run
from resources.translations import catalogue, tr

KNOWN_HUB = Path(__file__).with_suffix(".toml")
COST, MARGINAL_PRICES = 110, (0.2, 0.4, 1.0)
GAS_PRICES, COSTS_AT_GAS_PRICES = (0.1, 0.3), (90, 130)
PATIENCE_SECONDS = 120.0  # for one answer: a virus scanner can make a first start very slow


class Broken(Exception):
    """The message says what does not work."""


def _expect(found: Sequence[Any], known: Sequence[float]) -> None:
    if len(found) != len(known) or not all(abs(one - right) < 1e-5 for one, right in zip(found, known, strict=True)):
        raise Broken(tr("It gave {found} in place of {known}.", found=list(map(float, found)), known=list(known)))


class _Trial:
    def __init__(self, folder: Path) -> None:
        self._folder, self._worker_folder = folder, mkdtemp(dir=folder)
        self._worker: Popen[bytes] | None = None
        self._result: Result | None = None

    @cached_property
    def _project(self) -> Project:
        return open_project(KNOWN_HUB)

    @property
    def _solved(self) -> Result:
        if self._result is None:
            raise Broken(tr("It cannot be tried without a plan."))
        return self._result

    def close(self) -> None:
        if worker := self._worker:
            self._worker = None
            end_worker(worker, self._worker_folder)
            for pipe in filter(None, (worker.stdin, worker.stdout)):
                with suppress(OSError):
                    pipe.close()

    def _answer(self, job: Job) -> Finished | Failure:
        worker = self._worker = self._worker or start_worker(self._worker_folder)
        assert worker.stdin and worker.stdout
        watchdog = threading.Timer(PATIENCE_SECONDS, end_worker, (worker, self._worker_folder))
        watchdog.start()
        try:
            pickle.dump(job, worker.stdin)
            worker.stdin.flush()
            while not isinstance(event := pickle.load(worker.stdout), Finished | Failure):
                pass
            return event
        except (EOFError, OSError, pickle.UnpicklingError):
            self.close()
            raise Broken(tr("The process that solves crashed, or stopped responding.")) from None
        finally:
            watchdog.cancel()

    def _solve(self, study: str, solver: str, **settings: object) -> Any:
        answer = self._answer(Job(study, self._project.hub, Options(solver), settings))
        if isinstance(answer, Failure):
            raise Broken(" ".join([answer.message, *answer.details.splitlines()[-1:]]))
        if answer.result.status != "optimal":
            raise Broken(" ".join(answer.result.message.splitlines()) or answer.result.status)
        return answer.result

    def worker(self) -> None:
        """Any answer will do, and a hub without devices gets one that needs no solver."""
        self._answer(Job("dispatch", self._project.hub.changed(devices={}), Options()))

    def solver(self, name: str) -> None:
        result = self._solve("dispatch", name)
        if result.solver != name:  # the other one stood in
            raise Broken(" ".join(result.notices))
        _expect([result.cost, *result.plan.prices["power"]], [COST, *MARGINAL_PRICES])
        self._result = result

    def sweep(self) -> None:
        axis = Axis(("devices", "gas_main", "buy"), GAS_PRICES)
        result = self._solve("sweep", self._solved.solver, repeat="dispatch", axes=[axis])
        _expect([point.figures["cost"] for point in result.points], COSTS_AT_GAS_PRICES)

    def project(self) -> None:
        hub, path = self._project.hub, self._folder / "自检 é.hub"
        save_project(Project(hub, runs=(Run.of(1, hub, self._solved),)), path)
        again = open_project(path)
        _expect([run.result.cost for run in again.runs], [COST])
        if again.hub != hub:
            raise Broken(tr("What was read differs from what was written."))

    def report(self) -> None:
        from python_calamine import CalamineWorkbook

        from engine.reports.excel import write_report

        path = self._folder / "自检 é.xlsx"
        write_report(path, inputs_of(self._project.hub), self._solved)
        with path.open("rb") as file:
            rows = CalamineWorkbook.from_filelike(file).get_sheet_by_index(0).to_python()
        _expect([row[1] for row in rows if row[0] == tr("Total")], [COST])


def _examples() -> None:
    from projects.examples import EXAMPLES

    for example in EXAMPLES:
        inputs_of(example.open().hub)
        if example.title not in catalogue("zh"):
            raise Broken(tr("The Chinese texts are missing."))


def _fault_of(check: Callable[[], None]) -> str | None:
    try:
        check()
    except (Broken, InputError) as error:
        return str(error)
    except Exception as error:  # whatever is wrong, the other checks must still run
        return f"{type(error).__name__}: {error}"
    return None


def findings() -> Iterator[tuple[str, str | None]]:
    """Each check as it ends: what it tried, and its fault if it has one."""
    try:
        scratch = TemporaryDirectory(prefix="hubwright-", ignore_cleanup_errors=True)
    except OSError as error:
        yield tr("Writing temporary files"), str(error)
        return
    with scratch as folder:
        trial = _Trial(Path(folder))
        checks: dict[str, Callable[[], None]] = {
            tr("Starting the process that solves"): trial.worker,
            **{tr("Solving with {solver}", solver=SOLVERS[name]): partial(trial.solver, name) for name in SOLVERS},
            tr("A sweep in parallel processes"): trial.sweep,
            tr("Writing and reading a project"): trial.project,
            tr("Writing and reading an Excel report"): trial.report,
            tr("Opening the examples"): _examples,
        }
        try:
            for label, check in checks.items():
                yield label, _fault_of(check)
        finally:
            trial.close()
