"""Reads concordances (`reader`), and finds the mappings that hold for a notation (`lookup`)."""
