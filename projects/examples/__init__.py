"""The example projects, each one click from a plan."""

from dataclasses import dataclass, replace
from pathlib import Path

from engine.errors import InputError
from engine.hub.references import SECTIONS
from projects.project import Project
from projects.toml_file import read_toml
from resources.translations import catalogue, language, later, tr

FOLDER = Path(__file__).parent


@dataclass(frozen=True)
class Example:
    file: str
    title: str
    summary: str
    icon: str

    def open(self) -> Project:
        """With its names in the user's language: the catalogue holds them as `name:gas_boiler`."""
        project, words = read_toml(FOLDER / self.file), catalogue(language())
        for section in SECTIONS.values():
            for name in project.hub.get(section):
                if own := words.get(f"name:{name}"):
                    project = project.renamed((section, name), own)
        schemes = {words.get(f"name:{name}", name): scheme for name, scheme in project.schemes.items()}
        return replace(project, hub=project.hub.changed(name=tr(self.title)), schemes=schemes)


EXAMPLES = (
    Example(
        "wind-park.toml",
        later("Industrial park with wind"),
        later("A grid, a wind farm and a load: the simplest start for your own sheets. Made-up data."),
        "wind-turbine",
    ),
    Example(
        "wind-microgrid.toml",
        later("Wind, heat and gas microgrid"),
        later("Spare wind becomes heat and gas: four schemes to compare. Published equipment, made-up curves."),
        "battery-charging-70",
    ),
    Example(
        "town-chp.toml",
        later("Small town with CHP"),
        later("A CHP unit that starts and stops on spot prices, in quarter hours. Made-up data."),
        "home-city-outline",
    ),
    Example(
        "energy-service.toml",
        later("Energy service company"),
        later("Power, heat and cold sold to customers on a summer day. Published loads, some made-up limits."),
        "snowflake",
    ),
)


def write_examples(folder: Path) -> list[Path]:
    """Copy the hub files, with their comments. One that the user has changed is not overwritten."""
    copies = {folder / example.file: (FOLDER / example.file).read_bytes() for example in EXAMPLES}
    try:
        for path, content in copies.items():
            if path.exists() and path.read_bytes() != content:
                raise InputError(tr("{name} exists already, and was not overwritten.", name=path))
        folder.mkdir(parents=True, exist_ok=True)
        for path, content in copies.items():
            path.write_bytes(content)
    except OSError as error:
        raise InputError(tr("{name} cannot be written: {reason}.", name=folder, reason=error.strerror)) from error
    return list(copies)
