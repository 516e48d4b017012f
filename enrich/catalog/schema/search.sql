-- The entries of all string indexes, in their order. enrich/search/string_entries.py describes the rows.
CREATE TABLE strings (row TEXT PRIMARY KEY) WITHOUT ROWID;
