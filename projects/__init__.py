"""Projects: the SQLite file, the TOML hub file, and the examples."""
