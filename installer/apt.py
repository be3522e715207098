"""Install Debian packages where that is permitted, or else give the one command that does."""

import os
import shutil
import sys

from installer.needs import FONT_PACKAGES
from installer.steps import SetupError, output_of, say, succeeds

INSTALL = ["apt-get", "install", "-y", "--no-install-recommends"]
SUDO_GROUPS = {"admin", "sudo", "wheel"}


def is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def way_to_root() -> list[str] | None:
    """The words to put before a command to run it as root; None if there is no permitted way."""
    if is_root():
        return []
    if output_of(["sudo", "-n", "true"]) is not None:
        return ["sudo", "-n"]
    # Only an administrator at a terminal is asked for a password: sudo reports anyone else who tries.
    is_administrator = SUDO_GROUPS.intersection((output_of(["id", "-Gn"]) or "").split())
    if is_administrator and sys.stdin and sys.stdin.isatty() and shutil.which("sudo"):
        return ["sudo"]
    return None


def command_for(packages: list[str]) -> str:
    command = "apt-get update && " + " ".join(INSTALL + packages)
    if is_root():
        return command
    return f"sudo sh -c '{command}'" if shutil.which("sudo") else f"su - -c '{command}'"


def provide(packages: list[str]) -> None:
    """Stop the start if any stay missing, unless that is only the font: English needs none."""
    if not packages:
        return
    if not shutil.which("apt-get"):
        advice = "Install this system's equivalents of these Debian packages:\n\n    " + " ".join(packages)
    elif (root := way_to_root()) is None:
        advice = f"An administrator can install what is missing with:\n\n    {command_for(packages)}"
    elif _install(packages, root):
        return
    else:
        advice = f"apt failed for the reason above. It needs a network. To try again:\n\n    {command_for(packages)}"
    if set(packages) - set(FONT_PACKAGES):
        raise SetupError(f"Hubwright needs system packages that are not installed. {advice}\n\nThen start it again.")
    say(f"No Chinese font was found, so Chinese text may show as boxes. {advice}\n")


def _install(packages: list[str], root: list[str]) -> bool:
    say("Installing system packages: " + " ".join(packages))
    # One unreachable source fails the update, though the others may hold all that we need.
    succeeds([*root, "apt-get", "update", "-qq"])
    return succeeds([*root, "env", "DEBIAN_FRONTEND=noninteractive", *INSTALL, "-qq", *packages])
