"""The manual is whole, is the same in each language, and uses the window's words."""

import re

import pytest

from gui.manual import library, topics
from gui.manual.library import FOLDER, LINK, contents, file_at, folder, follow, markdown, sections
from gui.shell.pages import PAGES
from projects.commands import installation
from projects.commands.groups import GROUPS
from projects.commands.parsing import Commands
from resources.translations import LANGUAGES, catalogue

FOR_CONTRIBUTORS = [page for _, page in contents("en")["For contributors"]]
USER_PAGES = [page for page in library.pages("en") if page not in FOR_CONTRIBUTORS]
LARGEST_PICTURE = 80_000  # bytes


def links(text):
    return [link for _, link in LINK.findall(re.sub(r"```.*?```|`.*?`", "", text, flags=re.DOTALL))]


def target(link, page):
    """The same for a link and its translation; None if it leads nowhere."""
    if link.endswith(".png"):
        return (picture := file_at(link, page)) and picture.name
    return (place := follow(link, page)) and (place.page.name, place.section)


def outline(page):
    """Each section's level, links and names of keys, and the shape of its tables, lists and code."""
    return [
        {
            "level": part.level,
            "links": sorted(str(target(link, page)) for link in links(part.text)),
            "keys": set(re.findall(r"`(-*[a-z_][a-z0-9_.-]*)`", part.text)),
            "cells": [len(re.findall(r"(?<!\\)\|", row)) for row in re.findall(r"^\|.*", part.text, re.MULTILINE)],
            "marks": re.findall(r"^(?:- |\d+\. |```)", part.text, re.MULTILINE),
        }
        for part in sections(page)
    ]


def test_every_link_anchor_and_picture_resolves():
    pages = sorted(FOLDER.rglob("*.md"))
    assert [(page, link) for page in pages for link in links(markdown(page)) if not target(link, page)] == []


def test_the_readme_links_to_every_page_and_to_nothing_that_is_missing():
    inside = [link.removeprefix("docs/") for link in links(markdown(FOLDER.parent / "README.md"))]
    assert [link for link in inside if not target(link, FOLDER / "index.md")] == []
    assert {page.name for page in FOLDER.glob("*.md")} <= set(inside)


def test_links_that_lead_nowhere_or_out_of_the_manual_are_not_followed():
    index = FOLDER / "index.md"
    assert follow("day.md#each-afternoon", index) == library.Place(FOLDER / "day.md", 1)
    for link in ("night.md", "day.md#each-night", "../README.md", "https://example.invalid/day.md", "images/hub.png"):
        assert follow(link, index) is None


def test_pictures_are_small_and_in_use():
    shown = {file_at(link, page) for page in FOLDER.rglob("*.md") for link in links(markdown(page))}
    shown |= {(FOLDER.parent / link).resolve() for link in links(markdown(FOLDER.parent / "README.md"))}
    assert [path for path in FOLDER.rglob("*.png") if path not in shown or path.stat().st_size > LARGEST_PICTURE] == []


def test_the_contents_list_every_page():
    assert sorted(library.pages("en")) == sorted(FOLDER.glob("*.md"))
    assert library.pages("zh") == [folder("zh") / page.name for page in USER_PAGES] + FOR_CONTRIBUTORS
    assert len(list(folder("zh").glob("*.md"))) == len(USER_PAGES)


@pytest.mark.parametrize("page", USER_PAGES, ids=lambda page: page.name)
def test_a_page_has_a_chinese_twin_in_the_window_s_words(page):
    twin = folder("zh") / page.name
    assert outline(twin) == outline(page)
    words = {text.rstrip("…"): chinese.rstrip("…") for text, chinese in catalogue("zh").items()}
    for english, chinese in zip(sections(page), sections(twin), strict=True):
        bold = re.findall(r"\*\*(.*?)\*\*", " ".join(re.sub("`.*?`", "", english.text).split()))
        labels = {words.get(label) for path in bold for label in path.split(" › ")} - {None}
        assert [label for label in labels if label not in chinese.text] == [], english.heading


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_page_of_the_window_has_a_topic(language):
    for link in (*map(topics.of_page, PAGES), topics.FIRST_PLAN, topics.IMPORT_VIEW, topics.CONTENTS):
        assert library.topic(link, language).page.parent == folder(language)


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_command_and_option_is_documented_and_no_other(language):
    commands = Commands(["read"])
    for group in (*GROUPS, installation):
        group.add_to(commands)
    parts = sections(folder(language) / "command-line.md")
    documented = {part.heading: set(re.findall(r"--[a-z-]{2,}", part.text)) - {"---"} for part in parts}
    common = set().union(*(options for heading, options in documented.items() if heading not in commands.names))
    offered = set(re.findall(r"--[a-z-]+", commands.parser.format_help()))
    for name, parser in commands._commands.choices.items():
        options = {word for word in parser._option_string_actions if word.startswith("--")}
        assert name in documented or f"`hubwright {name}" in parts[1].text
        assert options - common == documented.get(name, set()) - common, name
        offered |= options
    assert common <= offered
