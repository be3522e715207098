"""Follow requirements through the metadata of installed packages. For checks only: it needs the dev extra."""

from collections.abc import Iterable
from importlib.metadata import Distribution, distribution

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name


def all_required_by(requirements: Iterable[str]) -> dict[str, Distribution]:
    """The packages named and all that they need on this platform, by canonical name."""
    found: dict[str, Distribution] = {}
    seen: set[str] = set()
    waiting = [(text, "") for text in requirements]
    while waiting:
        text, extra = waiting.pop()
        requirement = Requirement(text)
        if text in seen or (requirement.marker and not requirement.marker.evaluate({"extra": extra})):
            continue
        seen.add(text)
        package = found[canonicalize_name(requirement.name)] = distribution(requirement.name)
        waiting += [(needed, extra) for needed in package.requires or [] for extra in ("", *requirement.extras)]
    return found
