"""Whatever a TOML file holds, it gives a hub or a message."""

import copy
import datetime as dt
import math

import numpy as np
import pytest
import tomli_w
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.errors import InputError
from engine.hub.review import inputs_of
from projects.files import open_project
from tests.projects.samples import EVERY_KEY, TYPICAL_DAYS, data_of

SAMPLES = [data_of(EVERY_KEY), data_of(TYPICAL_DAYS)]
ODD_VALUES = [
    *(0, -1, 1, 2, 0.5, 10**9, 2**63, 10**400, 1e308, -1e308, 5e-324, math.nan, math.inf, -math.inf, True),
    *("", " ", "\0", "{x}", "power", "tariff", "battery", "load", "00:00-24:00", "../..", "热"),
    *(dt.date(1, 1, 1), dt.datetime(2200, 12, 31, 23), dt.time(1), dt.datetime(2026, 1, 1, tzinfo=dt.UTC)),
    *([], [0], [[]], [{}], [""], [10**400], [math.inf, math.inf], [[1, 10**9]], [[1, 2, 3]], {}, {"": ""}),
    *({"power": []}, {"file": "", "column": ""}, {"file": "\0", "column": "a"}, {"of": ""}, {"values": []}),
]


def places_in(data, place=()):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data) if isinstance(data, list) else ():
        yield (*place, key)
        yield from places_in(value, (*place, key))


KEYS = sorted({key for data in SAMPLES for place in places_in(data) for key in place if isinstance(key, str)})


def mutated(chance):
    data = copy.deepcopy(chance.choices(SAMPLES, [4, 1])[0])
    for _ in range(chance.randint(1, 3)):
        *path, key = chance.choice(list(places_in(data)))
        table = data
        for part in path:
            table = table[part]
        action = chance.choice(["set", "set", "set", "delete", "rename", "add"])
        value = table.pop(key) if action in ("delete", "rename") else copy.deepcopy(chance.choice(ODD_VALUES))
        if action == "set":
            table[key] = value
        elif action != "delete" and isinstance(table, dict):
            table[chance.choice([*KEYS, "", "file"])] = value
    return data


def check(data, path):
    path.write_text(tomli_w.dumps(data), encoding="utf-8")
    try:
        inputs = inputs_of(open_project(path).hub)
    except InputError as error:
        assert str(error).strip()
        return
    for name, device in inputs.hub.devices.items():
        assert np.isfinite(inputs.setting(name).service).all()
        for key, about in device.declared().items():
            if (
                about.signal
                and isinstance(device.get(key), str)
                and key not in ("actual", "realtime_buy", "realtime_sell")
            ):
                assert np.isfinite(inputs.values(device.get(key))).all()


@pytest.mark.filterwarnings("error")
@settings(max_examples=300, derandomize=True, database=None, deadline=None)
@given(chance=st.randoms(use_true_random=True))
def test_any_mutation_gives_sound_inputs_or_a_message(tmp_path_factory, chance):
    check(mutated(chance), tmp_path_factory.getbasetemp() / "mutated.toml")
