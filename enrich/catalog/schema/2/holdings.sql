-- A holdings record is found by its own number when it moves to another title or is deleted.
CREATE INDEX holdings_by_id ON holdings (id);
CREATE TABLE harvested_holdings (oai_id TEXT PRIMARY KEY, id TEXT NOT NULL) WITHOUT ROWID;
