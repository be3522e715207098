"""The user's own presets: one TOML file each, in a folder of theirs."""

import tomllib
import uuid
from pathlib import Path

from engine.errors import InputError
from engine.files import replacing
from engine.hub.clipboard import LARGEST, piece_data, piece_from, piece_of
from engine.hub.equipment import Preset
from engine.hub.model import Hub
from engine.hub.references import SECTIONS, mentions, renamed
from resources.translations import later, tr

CATEGORY = later("My presets")


def read_presets(folder: Path) -> tuple[list[Preset], list[str]]:
    """Those that can be read, by name, and a message for each of the others. A preset's key is its file's name."""
    found, messages = [], []
    for path in sorted(folder.glob("*.toml")):
        try:
            found.append(_read(path))
        except (InputError, OSError, ValueError, RecursionError) as error:
            reason = str(error).partition("\n")[0]
            messages.append(tr("The preset {path} is damaged, and is left out. {reason}", path=path, reason=reason))
    return sorted(found, key=lambda preset: preset.label.casefold()), messages


def _read(path: Path) -> Preset:
    if path.stat().st_size > LARGEST:
        raise InputError(tr("It is too large."))
    data = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    piece, label = piece_from(data), data.get("label")
    if not isinstance(label, str) or not label.strip() or not piece.devices:
        raise InputError(tr("It needs a label and a device."))
    _require_whole(piece)
    return Preset(path.name, label, later("A preset that you saved."), CATEGORY, "", lambda: piece, own=True)


def _require_whole(piece: Hub) -> None:
    for mention in mentions(piece):
        if mention.name not in piece.get(SECTIONS[mention.kind]):
            raise InputError(tr("It names “{name}”, which does not exist.", name=mention.name))


def save_preset(folder: Path, hub: Hub, device: str, label: str, key: str | None = None) -> None:
    """The device with all its modes. `key` is that of a preset to replace."""
    import tomli_w

    machine = hub.machine_of(device)
    piece = piece_of(hub, [("devices", name) for name in hub.devices if hub.machine_of(name) == machine])
    _require_whole(piece)
    if len(piece.devices) == 1:
        piece = renamed(piece, "device", {device: label})
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(tr("{name} cannot be written: {reason}.", name=folder, reason=error.strerror)) from error
    with replacing(folder / (key or f"{uuid.uuid4().hex[:12]}.toml")) as draft:
        draft.write_text(tomli_w.dumps({"label": label} | piece_data(piece)), encoding="utf-8")


def remove_preset(folder: Path, key: str) -> None:
    try:
        (folder / key).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(tr("{name} cannot be removed: {reason}.", name=folder / key, reason=error.strerror)) from error
