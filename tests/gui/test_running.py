"""The background solve: progress, stopping, crashes, and hubs with no plan."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import psutil
import pytest

from engine.studies.options import Options
from gui import settings
from gui.dialogs import Button
from tests import hubs
from tests.gui.driver import texts_in

ROOT = Path(__file__).parents[2]


def hard_hub():
    """Fixed-output units that must add up to awkward loads: plans come at once, the proof never."""
    random = np.random.default_rng(1)
    units = {
        f"unit {n}": hubs.converter(
            "gas", {"power": 0.5}, float(random.uniform(50, 150)), min_load=1, start_cost=3, min_up_hours=3
        )
        for n in range(16)
    }
    demand = random.uniform(400, 1200, 24).tolist()
    return hubs.hub(24, grid=hubs.connection(5), gas=hubs.connection(0.1, "gas"), site=hubs.load(demand), **units)


def alive(processes):
    return [p for p in processes if p.is_running() and p.status() != psutil.STATUS_ZOMBIE]


def descendants():
    """But for the standard library's own helper, which a sweep in an earlier test leaves until this process ends."""
    children = alive(psutil.Process().children(recursive=True))
    return [child for child in children if "multiprocessing.resource_tracker" not in " ".join(child.cmdline())]


def start_hard_solve(operator, solver="cbc"):
    """Returns the worker and its solver, once the status bar shows a gap."""
    settings.set_solver_options(Options(solver, gap=0))
    operator.open_hub(hard_hub())
    operator.click_tool(operator.window.menus.run)
    operator.wait_until(lambda: "gap" in operator.window.status.text.text())
    assert operator.window.status.text.text().startswith("Solving… ")
    worker = psutil.Process(operator.session.runner.warm_up().worker.pid)
    return [worker, *worker.children(recursive=True)]


@pytest.mark.parametrize(("solver", "count"), [("cbc", 2), ("highs", 1)])
def test_stop_ends_the_worker_and_its_solver_and_the_next_run_works(operator, solver, count):
    processes = start_hard_solve(operator, solver)
    folder = Path(processes[0].environ()["TMPDIR"])
    assert len(processes) == count
    assert list(folder.iterdir())
    operator.click_tool(operator.window.menus.stop)
    operator.wait_until(lambda: not alive(processes))
    assert operator.window.status.text.text() == "Stopped."
    assert not folder.exists()
    assert operator.document.project.runs == ()
    operator.open_hub(hubs.hub(grid=hubs.connection(2), site=hubs.load(10)))
    assert "20.00" in operator.run().headline.text()


def test_closing_the_window_leaves_no_process(operator):
    processes = start_hard_solve(operator)
    assert operator.window.close()
    operator.wait_until(lambda: not alive(processes))
    assert [child.cmdline() for child in descendants()] == []


def test_a_worker_that_dies_gives_a_message_and_takes_its_solver_along(operator):
    processes = start_hard_solve(operator)
    with operator.answering(Button.Ok) as messages:
        processes[0].kill()
    assert "ended unexpectedly" in messages[0]
    operator.wait_until(lambda: not alive(processes))
    operator.open_hub(hubs.hub(grid=hubs.connection(2), site=hubs.load(10)))
    assert "20.00" in operator.run().headline.text()


def test_the_worker_ends_when_the_window_is_killed(operator):
    processes = start_hard_solve(operator)
    with operator.answering(Button.Ok):
        operator.session.runner.warm_up().worker.stdin.close()  # all that the worker sees of that
        operator.wait_until(lambda: not alive(processes))
    assert alive(processes) == []


def test_at_the_time_limit_the_best_plan_is_shown_with_its_gap(operator):
    settings.set_solver_options(Options("highs", gap=0, time_limit=4))
    operator.open_hub(hard_hub())
    texts = texts_in(operator.run())
    assert any("another may be up to" in text for text in texts), texts
    assert operator.document.chosen_run.result.gap > 0


def test_a_shortfall_is_told_in_a_sentence_and_cannot_be_exported(operator):
    boiler = hubs.converter("gas", {"heat": 0.9}, 100)
    operator.open_hub(
        hubs.hub(3, main=hubs.connection(1, "gas"), gas_boiler=boiler, site=hubs.load([80, 130, 90], "heat"))
    )
    assert "Heat is 30 kW short from 01:00 to 02:00; “Gas boiler” is at its limit." in texts_in(operator.run())
    assert not operator.window.menus.export.isEnabled()


def test_an_unbounded_hub_names_its_price(operator):
    operator.open_hub(hubs.hub(grid=hubs.connection(-0.1), site=hubs.load(10), spill={"power": 0}))
    with operator.answering(Button.Ok) as messages:
        operator.click_tool(operator.window.menus.run)
    assert "“Grid” buys at -0.1" in messages[0]


def test_the_window_never_loads_pyomo(tmp_path):
    script = """
import sys
from PySide6.QtWidgets import QApplication
app = QApplication([])
from gui.shell.session import Session
from projects.examples import EXAMPLES
session = Session(app)
session.window.files.open_example(EXAMPLES[0])
session.runner.finished.connect(lambda: app.exit())
session.window.run()
app.exec()
session.runner.close()
print(session.window.document.chosen_run.status, sorted({"pyomo", "highspy"} & set(sys.modules)), flush=True)
"""
    environment = os.environ | {"XDG_CONFIG_HOME": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, env=environment, capture_output=True, text=True)
    assert (done.stdout.strip(), done.returncode) == ("optimal []", 0), done.stderr


def test_a_mistyped_field_keeps_it_from_running_on_the_value_from_before(operator):
    operator.open_hub(
        hubs.hub(2, grid=hubs.connection(1), site=hubs.load(100), wind=hubs.source(profile=1, capacity=30))
    )
    line = operator.select("wind").editors["capacity"].line
    operator.type_into(line, "8O", enter=False)
    operator.press("F5")
    assert operator.session.runner.job is None and line.hasFocus()
    assert operator.window.status.text.text().startswith("It cannot run yet. Correct this field")
    operator.type_into(line, "80", enter=False)
    operator.run()
    assert operator.document.chosen_run.cost == pytest.approx(40)
