from pathlib import Path

import pytest

from engine.errors import HubError, InputError
from engine.hub.model import Hub
from engine.hub.parse import record_type
from engine.hub.series import SHEET_KEYS, Series
from projects.extras import Extras
from projects.files import open_project, save_project
from projects.project import Project
from tests.projects.samples import EVERY_KEY, TYPICAL_DAYS, content_of, data_of, inputs_in, project_with_runs
from tests.reference import RECORDS

CASES = Path(__file__).parents[3] / "shared" / "cases"
UNREADABLE = {"three-mistakes"}


def through_hub(source, folder):
    save_project(open_project(source), folder / "a.hub")
    save_project(open_project(folder / "a.hub"), folder / "a.toml")
    return folder / "a.toml"


def assert_holds(written, given, place=()):
    """All that was given is in the written TOML, judged without the hub's own reader."""
    if isinstance(given, dict):
        for key, value in given.items():
            if not (place[:1] == ("series",) and len(place) == 2 and key in ("file", *SHEET_KEYS)):
                assert_holds(written[key], value, (*place, key))
    elif isinstance(given, list):
        assert len(written) == len(given), place
        for pair in zip(written, given, strict=True):
            assert_holds(*pair, place)
    else:
        assert written == given or (written != written and given != given), place


def keys_in(data):
    if isinstance(data, dict):
        return set(data).union(*map(keys_in, data.values()))
    return set().union(*map(keys_in, data)) if isinstance(data, list) else set()


def records_in(kinds):
    """Those records, and all that they hold."""
    inner = {record_type(kind, key) for kind in kinds for key in kind.declared()} - {None, *kinds}
    return records_in({*kinds, *inner}) if inner else kinds


def test_the_samples_use_every_key():
    declared = {key for record in records_in({*RECORDS, Extras}) for key in record.declared()}
    missing = declared - keys_in([data_of(EVERY_KEY), data_of(TYPICAL_DAYS)])
    assert missing <= set(SHEET_KEYS)  # a sheet is copied in on opening, so these have tests of their own
    in_series = keys_in([data_of(sample).get("series", {}) for sample in (EVERY_KEY, TYPICAL_DAYS)])
    assert set(Series.declared()) - in_series == {"file", *SHEET_KEYS}  # [[imports]] has keys of the same names


@pytest.mark.parametrize(
    "source",
    [EVERY_KEY, TYPICAL_DAYS, *(path for path in sorted(CASES.glob("*/*.toml")) if path.stem not in UNREADABLE)],
    ids=lambda path: path.stem,
)
def test_toml_to_hub_to_toml_loses_no_input(source, tmp_path):
    project = open_project(source)
    save_project(project, tmp_path / "a.hub")
    save_project(open_project(tmp_path / "a.hub"), tmp_path / "a.toml")
    assert inputs_in(open_project(tmp_path / "a.toml")) == inputs_in(project)
    assert_holds(data_of(tmp_path / "a.toml"), data_of(source))


def test_a_project_keeps_its_hub_drawing_series_and_runs(tmp_path):
    project = project_with_runs()
    save_project(project, tmp_path / "园区 1.hub")
    # Runs that were never unpacked take another way into the second file.
    save_project(open_project(tmp_path / "园区 1.hub"), tmp_path / "again.HUB")
    assert content_of(open_project(tmp_path / "again.HUB")) == content_of(project)


def test_an_unfinished_hub_can_be_saved(tmp_path):
    hub = open_project(EVERY_KEY).hub
    hub = hub.changed(buses={}, devices={"": hub.devices["battery"].changed(capacity=-1, power=None)})
    for name in ("a.hub", "a.toml"):
        save_project(Project(hub), tmp_path / name)
        assert inputs_in(open_project(tmp_path / name)) == inputs_in(Project(hub))


def test_runs_share_their_series(tmp_path):
    project = project_with_runs()
    year = project.hub.series["breeze"].changed(values=[n / 7 for n in range(35040)])
    hub: Hub = project.hub.changed(series=project.hub.series | {"year": year})
    run = project.runs[0]
    runs = tuple(type(run).of(n, hub.changed(name=str(n)), run.result) for n in range(10))
    save_project(Project(hub, runs=runs), tmp_path / "a.hub")
    assert (tmp_path / "a.hub").stat().st_size < 2 * 35040 * 8


def linked(folder, **keys):
    (folder / "load.csv").write_text("Load (MW)\n" + "0.5\n" * 48, encoding="utf-8")
    keys = {"file": "load.csv", "column": "Load (MW)", "scale": 2} | keys
    lines = "".join(f"{key} = {value!r}\n" for key, value in keys.items())
    (folder / "linked.toml").write_text(f"{TYPICAL_DAYS.read_text()}[series.load]\n{lines}", encoding="utf-8")
    return folder / "linked.toml"


def test_a_sheet_is_copied_in_and_not_linked(tmp_path):
    written = through_hub(linked(tmp_path), tmp_path)
    (tmp_path / "load.csv").unlink()
    series = open_project(written).hub.series["load"]
    assert (series.values.array.tolist(), series.scale, series.file) == ([500] * 48, 2, None)


def test_each_series_reads_its_sheet_with_its_own_hints(tmp_path):
    rows = "".join(f"01/02/2026 {hour:02}:00;1,500\n" for hour in range(1, 6))
    (tmp_path / "load.csv").write_text(f"Time;Load (kW)\n{rows}", encoding="utf-8")
    sheet = 'file = "load.csv", column = "Load (kW)"'
    (tmp_path / "a.toml").write_text(f"""time = {{ start = 2026-02-01T01:00:00, step_minutes = 60, steps = 1 }}
        series.a = {{ {sheet}, day_first = true, decimal = ",", stamps_end = true }}
        series.b = {{ {sheet}, day_first = false, decimal = ".", stamps_end = false }}""")
    series = open_project(through_hub(tmp_path / "a.toml", tmp_path)).hub.series.values()
    assert [(f"{one.start:%m-%d %H}", one.values.array[0]) for one in series] == [("02-01 00", 1.5), ("01-02 01", 1500)]


@pytest.mark.parametrize("keys", [{"file": "gone.csv"}, {"column": "Heat"}, {"file": "."}])
def test_a_sheet_that_cannot_be_read_is_one_fault_of_its_series(tmp_path, keys):
    with pytest.raises(HubError) as caught:
        open_project(linked(tmp_path, **keys))
    assert [problem.place for problem in caught.value.problems] == [("series", "load")]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_toml_as_notepad_saves_it(tmp_path, encoding):
    (tmp_path / "a.toml").write_text(EVERY_KEY.read_text(encoding="utf-8"), encoding=encoding, newline="\r\n")
    assert inputs_in(open_project(tmp_path / "a.toml")) == inputs_in(open_project(EVERY_KEY))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('name = "园区"'.encode("gbk"), "not UTF-8"),
        (b"name = ", "not valid TOML"),
        (b"a = " + b"[" * 5000, "not valid TOML"),
        (b"a = " + b"9" * 5000, "not valid TOML"),
        (b"format = 2", "This is format 2"),
        (b"", "time.step_minutes: This key is missing"),
    ],
    ids=range(6),
)
def test_text_that_is_no_hub(tmp_path, content, message):
    (tmp_path / "a.toml").write_bytes(content)
    with pytest.raises(InputError, match=message):
        open_project(tmp_path / "a.toml")
