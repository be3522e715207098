import math

import pytest

from engine.units import number_text


@pytest.mark.parametrize(
    ("value", "decimals", "text"),
    [
        (62.5, 0, "63"),
        (-2.5, 0, "-3"),
        (75254.25, None, "75,254.3"),
        (2.675, 2, "2.68"),
        (2.674999, 2, "2.67"),
        (-0.004, 2, "0.00"),
        (1e16, 0, "10,000,000,000,000,000"),
        (math.inf, 1, "inf"),
    ],
)
def test_numbers_are_rounded_as_excel_rounds_them(value, decimals, text):
    assert number_text(value, decimals) == text
