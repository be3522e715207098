"""Which system packages are asked for, and by what right. No real command is run."""

import sys
from types import SimpleNamespace

import pytest

from installer import apt, needs
from installer.steps import SetupError


@pytest.fixture
def machine(monkeypatch):
    machine = SimpleNamespace(root=False, programs={"apt-get"}, answers={}, terminal=False, online=True, ran=[])

    def succeeds(command):
        machine.ran.append(" ".join(command))
        return machine.online

    monkeypatch.setattr(apt, "is_root", lambda: machine.root)
    monkeypatch.setattr(apt, "succeeds", succeeds)
    monkeypatch.setattr(apt, "output_of", lambda command: machine.answers.get(command[0]))
    monkeypatch.setattr(apt.shutil, "which", lambda name: name in machine.programs)
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(isatty=lambda: machine.terminal))
    return machine


@pytest.mark.parametrize(
    ("facts", "prefix"),
    [
        ({"root": True}, ""),
        ({"answers": {"sudo": ""}}, "sudo -n "),
        ({"answers": {"id": "li sudo"}, "terminal": True, "programs": {"apt-get", "sudo"}}, "sudo "),
    ],
)
def test_packages_are_installed_when_permitted(machine, facts, prefix):
    vars(machine).update(facts)
    apt.provide(["libgl1"])
    update, install = machine.ran
    assert update.startswith(f"{prefix}apt-get update")
    assert install.startswith(f"{prefix}env ") and install.endswith(" libgl1")


@pytest.mark.parametrize(
    ("facts", "advice"),
    [
        ({}, "su - -c 'apt-get update && apt-get install .* libgl1'"),
        ({"answers": {"id": "li"}, "terminal": True, "programs": {"apt-get", "sudo"}}, "sudo sh -c '.* libgl1'"),
        ({"answers": {"id": "li sudo"}, "programs": {"apt-get", "sudo"}}, "sudo sh -c '.* libgl1'"),
        ({"root": True, "programs": set()}, "equivalents of these Debian packages:\\s+libgl1"),
    ],
)
def test_otherwise_the_user_is_told_how(machine, facts, advice):
    vars(machine).update(facts)
    with pytest.raises(SetupError, match=advice):
        apt.provide(["libgl1"])
    assert machine.ran == []


def test_a_failed_install_stops_the_start(machine):
    machine.root, machine.online = True, False
    with pytest.raises(SetupError, match="needs a network"):
        apt.provide(["libgl1"])


def test_a_missing_font_is_only_a_warning(machine, capsys):
    apt.provide(needs.FONT_PACKAGES)
    assert "fonts-wqy-microhei" in capsys.readouterr().err


def test_nothing_runs_when_nothing_is_missing(machine):
    machine.root = True
    apt.provide([])
    assert machine.ran == []


@pytest.mark.parametrize(
    ("platform", "fonts", "missing"),
    [
        ("linux", "Noto Sans CJK SC", ["libxcb-cursor0"]),
        ("linux", "", ["libxcb-cursor0", *needs.FONT_PACKAGES]),
        ("win32", None, []),
        ("darwin", None, []),
    ],
)
def test_only_what_is_missing_is_asked_for(monkeypatch, platform, fonts, missing):
    monkeypatch.setattr(needs, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(needs, "can_load", lambda library: "cursor" not in library)
    monkeypatch.setattr(needs, "output_of", lambda command: fonts)
    assert needs.missing_for_qt(needs.WINDOW_LIBRARIES) == missing
