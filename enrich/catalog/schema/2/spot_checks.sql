-- Whether an added heading fits its title. `of_all` is 0 if it was drawn from one source only.
CREATE TABLE spot_checks (
    title TEXT NOT NULL,
    heading TEXT NOT NULL,
    fits INTEGER NOT NULL,
    of_all INTEGER NOT NULL,
    user TEXT,
    UNIQUE (title, heading)
);
