import pytest

from gui.canvas.pens import fitted, width_of


@pytest.mark.parametrize("name", ["电网（免碳税）", "（东区）光伏电站"])
def test_a_bracket_stays_with_its_words(operator, name):
    (first, second), _ = fitted(name, 0.8 * width_of(name, 13), 13, wrap=True)
    assert first + second == name
    assert not first.endswith("（") and not second.startswith("）")
