"""Keep the user's work: saving, autosave, and recovery after a crash."""
