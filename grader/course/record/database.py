"""One connection to the record, with statements that name their columns."""

import sqlite3
from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

from grader.course.times import now

Where = Mapping[str, object]

# Whatever these hold can be worked out again, so a change to them is no revision and is not backed up.
CACHE_TABLES = ("results",)


class Database:
    """The first write opens a transaction, and `commit` ends it. Names of tables and columns are ours."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self.connection = connection
        self._changed = False

    def query(self, statement: str, *values: object) -> list[sqlite3.Row]:
        return self.connection.execute(statement, [_stored(value) for value in values]).fetchall()

    def select(self, table: str, order: str = "rowid", /, **where: object) -> list[sqlite3.Row]:
        return self.query(f"SELECT * FROM {table} WHERE {_matching(where)} ORDER BY {order}", *where.values())

    def insert(self, table: str, **columns: object) -> int:
        """Returns the new row's id."""
        marks = ", ".join("?" for _ in columns)
        statement = f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({marks})"
        return self._write(table, statement, *columns.values()).lastrowid or 0

    def update(self, table: str, where: Where, **columns: object) -> int:
        """Returns the number of rows that really changed."""
        settings = ", ".join(f"{name} = ?" for name in columns)
        statement = f"UPDATE {table} SET {settings} WHERE {_matching(where)} AND NOT ({_matching(columns)})"
        return self._write(table, statement, *columns.values(), *where.values(), *columns.values()).rowcount

    def save(self, table: str, key: Where, **columns: object) -> None:
        """Insert the row with this `key`, or update it."""
        if not self.query(f"SELECT 1 FROM {table} WHERE {_matching(key)}", *key.values()):
            self.insert(table, **key, **columns)
        elif columns:
            self.update(table, key, **columns)

    def delete(self, table: str, **where: object) -> int:
        return self._write(table, f"DELETE FROM {table} WHERE {_matching(where)}", *where.values()).rowcount

    def begin(self) -> None:
        if not self.connection.in_transaction:
            self.connection.execute("BEGIN IMMEDIATE")
            self.connection.execute("PRAGMA defer_foreign_keys = ON")

    def commit(self) -> None:
        if self._changed:
            self.add_revision()
        self._changed = False
        self.connection.commit()

    def revision(self) -> datetime | None:
        """When the record last changed."""
        return moment(self.query("SELECT max(at) FROM revisions")[0][0])

    def add_revision(self, after: datetime | None = None) -> None:
        """Revisions only go forward, whatever the clock of another computer said."""
        earlier = [at + timedelta(microseconds=1) for at in (self.revision(), after) if at]
        self.insert("revisions", at=max([now(), *earlier]))
        self._changed = False

    def _write(self, table: str, statement: str, *values: object) -> sqlite3.Cursor:
        self.begin()
        cursor = self.connection.execute(statement, [_stored(value) for value in values])
        self._changed |= cursor.rowcount > 0 and table not in CACHE_TABLES
        return cursor


def moment(stored: str | None) -> datetime | None:
    return datetime.fromisoformat(stored) if stored else None


def _matching(columns: Where) -> str:
    return " AND ".join(f"{name} IS ?" for name in columns) or "1"


def _stored(value: object) -> Any:
    if isinstance(value, datetime):
        return value.isoformat(timespec="microseconds")
    # A zero in stored text is taken for damage.
    return value.replace("\0", "") if isinstance(value, str) else value
