"""The hub: its data model, its checks, and its edits."""
