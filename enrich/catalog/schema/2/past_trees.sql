-- A tree as its file gave it, until the run `until` changed it. `body` is a compressed Tree.
-- If that run added the tree, there is no profile and no body.
CREATE TABLE past_trees (
    until INTEGER NOT NULL,
    name TEXT NOT NULL,
    profile TEXT,
    body BLOB,
    UNIQUE (until, name)
);
