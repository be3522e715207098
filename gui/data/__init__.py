"""The Data page: view, edit and make series."""
