import tomllib

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from installer.commands import CHECKOUT
from installer.dependencies import all_required_by

PROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
DIRECT = PROJECT["dependencies"] + PROJECT["optional-dependencies"]["dev"]
LINES = (CHECKOUT / "installer/constraints.txt").read_text(encoding="utf-8").splitlines()
PINS = [Requirement(text) for text in DIRECT + LINES if text and not text.startswith("#")]


def test_each_pin_is_one_exact_version():
    assert [str(pin) for pin in PINS if [spec.operator for spec in pin.specifier] != ["=="]] == []


def test_all_that_gets_installed_is_pinned():
    pinned = {canonicalize_name(pin.name) for pin in PINS} | {"pip"}
    assert [f"{name}=={found.version}" for name, found in all_required_by(DIRECT).items() if name not in pinned] == []
