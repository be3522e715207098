"""From sheets to a hub: what each column is for, the questions and faults on the way, and what is remembered."""

from engine.hub.importing.columns import series_from

__all__ = ["series_from"]
