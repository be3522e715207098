"""Data that ships with the program: translations, colours and equipment."""
