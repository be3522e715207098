"""The application that needs no Python and no network: building it, packing it, and proving that it works."""
