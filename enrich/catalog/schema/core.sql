-- Bodies are the values of enrich/model/ in MessagePack.

-- What was loaded.
CREATE TABLE meta (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE own_files (name TEXT PRIMARY KEY, text TEXT NOT NULL);
CREATE TABLE titles (
    key INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    file TEXT NOT NULL,
    format TEXT NOT NULL,
    encoding TEXT NOT NULL,
    record BLOB NOT NULL
);
CREATE TABLE holdings (
    id TEXT NOT NULL,
    title TEXT NOT NULL,
    format TEXT NOT NULL,
    encoding TEXT NOT NULL,
    record BLOB NOT NULL,
    body BLOB NOT NULL,
    UNIQUE (title, id)
);
-- What came as RDF, as a table or from a tree has no record.
CREATE TABLE authorities (
    id TEXT NOT NULL,
    origin TEXT NOT NULL,
    body BLOB NOT NULL,
    format TEXT,
    encoding TEXT,
    record BLOB,
    UNIQUE (id, origin)
);
CREATE TABLE terms (
    scheme TEXT NOT NULL,
    notation TEXT NOT NULL,
    origin TEXT NOT NULL,
    ppn TEXT,
    body BLOB NOT NULL,
    PRIMARY KEY (scheme, notation, origin)
) WITHOUT ROWID;
CREATE TABLE trees (
    name TEXT PRIMARY KEY,
    label TEXT,
    uri TEXT,
    profile TEXT NOT NULL,
    findings BLOB NOT NULL,
    digest TEXT NOT NULL,
    loaded TEXT NOT NULL,
    conflicts BLOB
);
-- With the edits made. `rank` orders siblings.
CREATE TABLE positions (
    tree TEXT NOT NULL,
    id TEXT NOT NULL,
    parent TEXT,
    rank REAL NOT NULL,
    body BLOB NOT NULL,
    UNIQUE (tree, id)
);
CREATE TABLE other_parents (
    tree TEXT NOT NULL,
    parent TEXT NOT NULL,
    id TEXT NOT NULL,
    PRIMARY KEY (tree, parent, id)
) WITHOUT ROWID;

-- What follows from it.
CREATE TABLE descriptions (key INTEGER PRIMARY KEY, parent TEXT, body BLOB NOT NULL);
CREATE TABLE aliases (alias TEXT NOT NULL, key INTEGER NOT NULL, PRIMARY KEY (alias, key)) WITHOUT ROWID;
-- `type` is number, name, variant, oai or redirect; `detail` is a number's agency, or a name's entity type.
CREATE TABLE authority_keys (
    type TEXT NOT NULL,
    key TEXT NOT NULL,
    id TEXT NOT NULL,
    detail TEXT NOT NULL,
    origin TEXT NOT NULL,
    PRIMARY KEY (type, key, id, detail, origin)
) WITHOUT ROWID;
CREATE TABLE placers (tree TEXT PRIMARY KEY, layout INTEGER NOT NULL, body BLOB NOT NULL);
CREATE TABLE hand_downs (
    tree TEXT NOT NULL,
    position TEXT NOT NULL,
    body BLOB NOT NULL,
    UNIQUE (tree, position)
);
-- `digest` is of the title's JSON, then of its links, and tells whether a run changed it.
-- `since` is the history's entry that first brought the title.
CREATE TABLE enrichments (
    key INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    enriched INTEGER NOT NULL,
    digest BLOB NOT NULL,
    body BLOB NOT NULL,
    since INTEGER NOT NULL
);
CREATE TABLE placements (
    tree TEXT NOT NULL,
    position TEXT NOT NULL,
    key INTEGER NOT NULL,
    year INTEGER,
    PRIMARY KEY (tree, position, key)
) WITHOUT ROWID;
CREATE TABLE misses (
    tree TEXT NOT NULL,
    position TEXT NOT NULL,
    key INTEGER NOT NULL,
    PRIMARY KEY (tree, position, key)
) WITHOUT ROWID;
CREATE TABLE unplaced (
    key INTEGER NOT NULL,
    tree TEXT NOT NULL,
    reason TEXT NOT NULL,
    text TEXT,
    nearest TEXT,
    id TEXT NOT NULL,
    title TEXT,
    year INTEGER,
    PRIMARY KEY (key, tree)
) WITHOUT ROWID;
CREATE TABLE tallies (
    kind TEXT NOT NULL,
    key TEXT NOT NULL,
    count INTEGER NOT NULL,
    PRIMARY KEY (kind, key)
) WITHOUT ROWID;

CREATE INDEX terms_by_ppn ON terms (ppn) WHERE ppn IS NOT NULL;
CREATE INDEX authorities_from_trees ON authorities (origin) WHERE origin GLOB 'tree:*';
CREATE INDEX positions_by_parent ON positions (tree, parent, rank);
CREATE INDEX descriptions_by_parent ON descriptions (parent) WHERE parent IS NOT NULL;
