"""Plans and past runs."""
