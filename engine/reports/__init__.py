"""Results as people and programs read them: sentences, JSON and Excel."""
