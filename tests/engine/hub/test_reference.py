import re

import pytest

from engine.hub.parse import record_type
from engine.hub.review import review
from engine.hub.schemes import applied
from projects.files import open_project
from resources.translations import LANGUAGES
from tests.reference import BLOCK, RECORDS, pages, up_to_date


def text_in(code):
    return "".join(page.read_text(encoding="utf-8") for page in pages(code))


@pytest.mark.parametrize("code", LANGUAGES)
def test_the_pages_are_up_to_date(code):
    assert up_to_date(text_in(code), code) == text_in(code), "Run: python -m tests.reference"


@pytest.mark.parametrize("code", LANGUAGES)
def test_the_pages_have_a_table_for_every_record(code):
    nested = {record_type(record, key) for record in RECORDS for key in record.declared()} - {None}
    assert sorted(BLOCK.findall(text_in(code))) == sorted(record.__name__ for record in {*RECORDS, *nested})


@pytest.mark.parametrize("code", LANGUAGES)
def test_the_examples_make_a_sound_hub_together(code, tmp_path):
    (tmp_path / "a.toml").write_text("".join(re.findall(r"```toml\n(.*?)```", text_in(code), re.DOTALL)), "utf-8")
    project = open_project(tmp_path / "a.toml")
    hubs = [project.hub, *(applied(project.hub, scheme) for scheme in project.schemes.values())]
    assert [review(hub).problems for hub in hubs] == [[], [], []]
