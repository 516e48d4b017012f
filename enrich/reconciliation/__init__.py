"""Reconciliation: finds and scores the headings, positions and titles that a text may mean."""
