"""Links a tree to the GND: proposes headings and classes for its positions."""
