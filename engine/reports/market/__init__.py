"""The study of two markets, arranged for people."""
