import pytest

from engine.errors import InputError
from engine.hub.review import review
from projects.examples import EXAMPLES, write_examples
from projects.files import open_project
from resources.translations import set_language
from tests.hubs import plan_of


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.file)
def test_an_example_has_no_problems_and_the_same_plan_with_its_chinese_names(example):
    english = example.open().hub
    set_language("zh")
    chinese = example.open().hub
    assert review(chinese).problems == []
    assert [name for name in (chinese.name, *chinese.buses, *chinese.devices, *chinese.series) if name.isascii()] == []
    assert plan_of(chinese).cost == pytest.approx(plan_of(english).cost)


def test_written_examples_open_and_never_replace_a_changed_one(tmp_path):
    first, *_ = write_examples(tmp_path / "new")
    assert open_project(first).hub.devices == EXAMPLES[0].open().hub.devices
    first.write_text("mine")
    with pytest.raises(InputError, match="not overwritten"):
        write_examples(tmp_path / "new")
    assert first.read_text() == "mine"
