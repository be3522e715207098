from engine.hub.parse import record_type
from engine.hub.review import review
from projects.files import open_project
from tests.reference import BLOCK, PAGE, RECORDS, up_to_date

TEXT = PAGE.read_text(encoding="utf-8")


def test_the_page_is_up_to_date():
    assert up_to_date(TEXT) == TEXT, "Run: python -m tests.reference"


def test_the_page_has_a_table_for_every_record():
    nested = {record_type(record, key) for record in RECORDS for key in record.declared()} - {None}
    assert sorted(BLOCK.findall(TEXT)) == sorted(record.__name__ for record in {*RECORDS, *nested})


def test_the_opening_example_is_sound(tmp_path):
    (tmp_path / "a.toml").write_text(TEXT.split("```toml\n")[1].split("```")[0], encoding="utf-8")
    assert review(open_project(tmp_path / "a.toml").hub).problems == []
