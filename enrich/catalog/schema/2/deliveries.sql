-- A record until the history's entry `until` replaced it by one with other subject fields.
CREATE TABLE past_records (
    key INTEGER NOT NULL,
    until INTEGER NOT NULL,
    format TEXT NOT NULL,
    encoding TEXT NOT NULL,
    record BLOB NOT NULL,
    description BLOB NOT NULL,
    enrichment BLOB NOT NULL,
    UNIQUE (key, until)
);
-- `family` is pica, mab or marc; `body` is a Delivery. `pending` is set until its file is in place.
CREATE TABLE deliveries (
    number INTEGER PRIMARY KEY,
    family TEXT NOT NULL,
    body BLOB NOT NULL,
    pending INTEGER
);
-- A delivery's bytes, compressed.
CREATE TABLE delivery_parts (delivery INTEGER NOT NULL, data BLOB NOT NULL);
-- The fields that a delivery added to a title and removed from it.
CREATE TABLE sent_fields (
    family TEXT NOT NULL,
    key INTEGER NOT NULL,
    delivery INTEGER NOT NULL,
    body BLOB NOT NULL,
    PRIMARY KEY (family, key, delivery)
) WITHOUT ROWID;

CREATE INDEX past_records_by_entry ON past_records (until);
CREATE INDEX delivery_parts_by_delivery ON delivery_parts (delivery);
CREATE INDEX enrichments_by_entry ON enrichments (since);
