"""Word and string indexes of titles and positions, their query language, and the facets.

Programs reach them through `Catalog.search`, `browse`, `search_positions` and `browse_positions`.
Their arguments and results are in `request`, and the settings in `settings`.
"""
