-- Format 1 of the course record. Times are ISO 8601 in UTC.

-- Everyone who was ever issued work, so that a line removed from the roster loses nothing.
CREATE TABLE students (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    study_group TEXT NOT NULL,
    email TEXT NOT NULL,
    language TEXT
);

-- `given` is the variant's data as JSON: marks never depend on what a table says later.
CREATE TABLE issues (
    assignment TEXT NOT NULL,
    student TEXT NOT NULL REFERENCES students,
    number INTEGER NOT NULL,
    fingerprint TEXT NOT NULL,
    given TEXT NOT NULL,
    stand_ins TEXT NOT NULL,
    generated INTEGER NOT NULL,
    extended_until TEXT,
    revealed_at TEXT,
    PRIMARY KEY (assignment, student)
);

CREATE TABLE files (
    sha256 TEXT PRIMARY KEY,
    content BLOB NOT NULL
);

-- `answers` is a digest of what the file says; `claimed_student` is set when it names someone else.
CREATE TABLE attempts (
    assignment TEXT NOT NULL,
    student TEXT NOT NULL,
    number INTEGER NOT NULL,
    file TEXT NOT NULL REFERENCES files,
    name TEXT NOT NULL,
    answers TEXT NOT NULL,
    claimed_student TEXT,
    handed_in TEXT,
    time_source TEXT,
    recorded_at TEXT NOT NULL,
    PRIMARY KEY (assignment, student, number),
    FOREIGN KEY (assignment, student) REFERENCES issues
);

-- Every file that `grade` has met: the attempt that it is, or the problem with it.
CREATE TABLE arrivals (
    assignment TEXT NOT NULL,
    origin TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    student TEXT,
    attempt INTEGER,
    problem TEXT,
    detail TEXT,
    PRIMARY KEY (assignment, origin, sha256)
);

-- `attempt` is the one that the instructor saw; a checklist item has none.
CREATE TABLE overrides (
    assignment TEXT NOT NULL,
    student TEXT NOT NULL,
    key TEXT NOT NULL,
    points REAL NOT NULL,
    reason TEXT NOT NULL,
    attempt INTEGER,
    PRIMARY KEY (assignment, student, key),
    FOREIGN KEY (assignment, student) REFERENCES issues
);

-- Moodle numbers the students anew in each assignment.
CREATE TABLE participants (
    assignment TEXT NOT NULL,
    participant INTEGER NOT NULL,
    student TEXT NOT NULL,
    PRIMARY KEY (assignment, participant)
);

-- The rest only saves work and can be recomputed: the last marks, and what each output was made from.
CREATE TABLE results (
    assignment TEXT NOT NULL,
    student TEXT NOT NULL,
    inputs TEXT NOT NULL,
    summary TEXT NOT NULL,
    PRIMARY KEY (assignment, student)
);

CREATE TABLE outputs (
    assignment TEXT NOT NULL,
    student TEXT NOT NULL,
    kind TEXT NOT NULL,
    path TEXT NOT NULL,
    inputs TEXT NOT NULL,
    content TEXT NOT NULL,
    language TEXT NOT NULL,
    hints INTEGER NOT NULL,
    PRIMARY KEY (assignment, student, kind)
);
