"""Machine learning that proposes classes, positions and headings. Start at `suggester`."""
