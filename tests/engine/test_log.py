import main
from engine.folders import HOME_VARIABLE, data_folder, log_folder
from engine.log import LARGEST_LOG, log_file, log_text
from projects import examples


def test_the_log_is_bounded_and_keeps_the_latest():
    for number in range(150):
        log_text(f"start {number} {'x' * 100_000} end {number}")
    assert sum(path.stat().st_size for path in log_folder().iterdir()) < 2.2 * LARGEST_LOG
    assert all(words in log_file().read_text(encoding="utf-8") for words in ("start 149", "end 149"))


def test_a_command_logs_its_fault_or_prints_it_where_there_can_be_no_log(monkeypatch, capsys, tmp_path):
    monkeypatch.setattr(examples, "write_examples", lambda folder: 1 / 0)
    assert main.main(["examples", str(tmp_path)]) == 1
    said = capsys.readouterr().err
    assert str(log_file()) in said and "Traceback" not in said
    assert "Traceback" in log_file().read_text(encoding="utf-8")
    monkeypatch.setenv(HOME_VARIABLE, str(log_file()))  # a file, so no folder can be made there
    assert main.main(["examples", str(tmp_path)]) == 1
    assert "Traceback" in capsys.readouterr().err


def test_the_folders_are_the_users_own_unless_another_is_named(monkeypatch, home):
    assert (data_folder(), log_folder()) == (home, home / "logs")
    monkeypatch.delenv(HOME_VARIABLE)
    assert all("Hubwright" in folder.parts and folder.is_absolute() for folder in (data_folder(), log_folder()))
