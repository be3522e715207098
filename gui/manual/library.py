"""The manual's files: the Markdown of `docs`, whose translations mirror it heading for heading."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from urllib.parse import unquote

from resources.installation import ROOT

FOLDER = ROOT / "docs"
CONTENTS = "index.md"
LINK = re.compile(r"!?\[([^\]]*)\]\(([^)]*)\)")


@dataclass(frozen=True)
class Section:
    level: int
    heading: str
    text: str

    @property
    def anchor(self) -> str:
        """As GitHub makes it, so that a link works there too."""
        return re.sub(r"[^\w\- ]", "", self.heading.lower()).replace(" ", "-")


@dataclass(frozen=True)
class Place:
    page: Path
    section: int = 0

    @property
    def heading(self) -> str:
        return sections(self.page)[self.section].heading


def folder(language: str) -> Path:
    return FOLDER if language == "en" else FOLDER / language


@cache
def markdown(page: Path) -> str:
    return re.sub(r"<!--.*?-->", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


@cache
def sections(page: Path) -> list[Section]:
    found: list[tuple[int, str, list[str]]] = []
    in_code = False
    for line in markdown(page).splitlines():
        in_code ^= line.startswith("```")
        if not in_code and (heading := re.fullmatch(r"(#+) (.*)", line)):
            found.append((len(heading[1]), plain(heading[2]), []))
        elif found:
            found[-1][2].append(line)
    return [Section(level, heading, "\n".join(lines)) for level, heading, lines in found]


def plain(text: str) -> str:
    """The words without their markup."""
    return " ".join(re.sub(r"\*\*|`|\|(-+\|)*", "", LINK.sub(r"\1", text)).split())


def file_at(link: str, beside: Path) -> Path | None:
    """None for a link that leads out of the manual, or nowhere."""
    path = (beside.parent / unquote(link)).resolve() if link else beside
    return path if path.is_relative_to(FOLDER) and path.is_file() else None


def follow(link: str, beside: Path) -> Place | None:
    name, _, anchor = link.partition("#")
    page = file_at(name, beside)
    if page is None or page.suffix != ".md":
        return None
    if not anchor:
        return Place(page)
    anchors = [section.anchor for section in sections(page)]
    return Place(page, anchors.index(unquote(anchor))) if unquote(anchor) in anchors else None


def topic(link: str, language: str) -> Place | None:
    """Where a link of the English manual leads in this language's."""
    if place := follow(link, FOLDER / CONTENTS):
        twin = folder(language) / place.page.name
        return Place(twin, place.section) if twin.is_file() else place
    return None


@cache
def contents(language: str) -> dict[str, list[tuple[str, Path]]]:
    """The title and the file of each page, under the headings of the contents page."""
    index = folder(language) / CONTENTS
    return {
        part.heading: [(title, page) for title, link in LINK.findall(part.text) if (page := file_at(link, index))]
        for part in sections(index)[1:]
    }


def pages(language: str) -> list[Path]:
    return [folder(language) / CONTENTS, *(page for part in contents(language).values() for _, page in part)]


def search(words: tuple[str, ...], language: str) -> list[Place]:
    """The sections that hold all the words: first those with one in their heading, then in the manual's order."""
    found = []
    for page in pages(language)[1:]:
        for number, (heading, text) in enumerate(_searched(page)):
            if all(word.casefold() in text for word in words):
                found.append((sum(word.casefold() in heading for word in words), Place(page, number)))
    return [place for _, place in sorted(found, key=lambda hit: -hit[0])]


@cache
def _searched(page: Path) -> list[tuple[str, str]]:
    return [(part.heading.casefold(), plain(f"{part.heading} {part.text}").casefold()) for part in sections(page)]
