"""Sends a library system what it has not been sent yet, and keeps what was sent."""
