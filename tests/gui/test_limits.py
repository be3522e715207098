"""A hub that is too large opens in the window, which says so and starts no run."""

from engine.hub import limits
from tests.hubs import connection, hub, load


def test_too_large_a_hub_is_shown_with_its_problem(operator, monkeypatch):
    monkeypatch.setattr(limits, "VALUES", limits.Limit(72, 10**18))
    operator.open_hub(hub(25, grid=connection(1), site=load(1)))
    problems = operator.window.workspace.problems
    assert "at most 24 steps, and this has 25" in problems.item(0).text()
    operator.click_tool(operator.window.menus.run)
    assert operator.session.runner.job is None
    operator.open_hub(hub(24, grid=connection(1), site=load(1)))
    assert not operator.document.review.faults
