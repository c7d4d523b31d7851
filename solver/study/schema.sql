CREATE TABLE pipelines (
    id   TEXT PRIMARY KEY, -- SHA-256 of json
    text TEXT NOT NULL,    -- as it prints
    json TEXT NOT NULL     -- every argument, and the source of each function
);

CREATE TABLE runs (
    key            TEXT PRIMARY KEY, -- SHA-256 of the spec
    variant        TEXT NOT NULL,    -- as named by the sweep that computed the run
    params         TEXT NOT NULL,    -- JSON object: that sweep's parameters
    instance       TEXT NOT NULL,    -- name
    fingerprint    TEXT NOT NULL,    -- of the instance's content and metric
    pipeline       TEXT NOT NULL REFERENCES pipelines,
    settings       TEXT NOT NULL,    -- JSON object: the budget and the seed
    seed           INTEGER NOT NULL,
    engine         INTEGER NOT NULL,
    error          TEXT,             -- NULL unless the run failed; the rest is NULL if it did
    length         REAL,
    stop           TEXT,
    population     INTEGER,
    iterations     INTEGER,
    best_iteration INTEGER,
    evaluations    INTEGER,
    checkpoint     INTEGER,
    nanoseconds    INTEGER,
    weighted       INTEGER,          -- 1 if the history's weight has a meaning
    digest         TEXT,
    checksum       INTEGER,          -- CRC-32 of the key and the result
    tour           TEXT,             -- JSON array of 0-based positions
    operators      TEXT,             -- JSON array: what each step did
    history        BLOB              -- rows of 7 little-endian float64s:
                                     -- iteration, evaluations, nanoseconds, best, mean, diversity, weight
);
