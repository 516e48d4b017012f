"""The deliveries: their bytes, and the fields that each sent for each title."""

import hashlib
import sqlite3
import zlib
from collections.abc import Iterator
from pathlib import Path

from msgspec import msgpack

from enrich.model.delivery import Delivery
from enrich.records.model import Field

Sent = tuple[list[Field], list[Field]]  # removed and added

_decode = msgpack.Decoder(Delivery).decode
_decode_sent = msgpack.Decoder(Sent).decode


class DeliveryTable:
    """Reads what was delivered. A delivery counts once its file is in place."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def latest(self, limit: int = -1, family: str | None = None) -> list[Delivery]:
        """Returns the deliveries, the latest first."""
        query = (
            "SELECT body FROM deliveries WHERE family = coalesce(?, family) AND number != ? "
            "ORDER BY number DESC LIMIT ?"
        )
        return [_decode(body) for (body,) in self._db.execute(query, (family, self._lost(), limit))]

    def get(self, number: int) -> Delivery | None:
        if not 0 < number < 1 << 63 or number == self._lost():
            return None
        row = self._db.execute("SELECT body FROM deliveries WHERE number = ?", (number,)).fetchone()
        return _decode(row[0]) if row else None

    def data(self, number: int) -> Iterator[bytes]:
        query = "SELECT data FROM delivery_parts WHERE delivery = ? ORDER BY rowid"
        return (zlib.decompress(data) for (data,) in self._db.execute(query, (number,)))

    def sent(self, family: str, key: int, until: int) -> Iterator[Sent]:
        """Yields what the deliveries up to this number did to a title, the earliest first."""
        query = "SELECT body FROM sent_fields WHERE family = ? AND key = ? AND delivery <= ?"
        rows = self._db.execute(f"{query} ORDER BY delivery", (family, key, until))
        return (_decode_sent(body) for (body,) in rows)

    def _lost(self) -> int:
        """Returns the number of a delivery that was killed before its file was in place, or 0."""
        query = "SELECT body, pending FROM deliveries ORDER BY number DESC LIMIT 1"
        body, pending = self._db.execute(query).fetchone() or (b"", False)
        if not pending:
            return 0
        delivery = _decode(body)
        return 0 if _is_in_place(delivery) else delivery.number


class WritableDeliveryTable(DeliveryTable):
    """Stores a delivery in two steps, so that it counts exactly if its file was written."""

    def begin(self) -> int:
        """Settles a delivery that was killed, and returns the next one's number."""
        if lost := self._lost():
            self._discard(lost)
        self._db.execute("UPDATE deliveries SET pending = NULL WHERE pending")
        return 1 + (self._db.execute("SELECT max(number) FROM deliveries").fetchone()[0] or 0)

    def put_sent(self, family: str, key: int, number: int, sent: Sent) -> None:
        row = (family, key, number, msgpack.encode(sent))
        self._db.execute("INSERT INTO sent_fields VALUES (?,?,?,?)", row)

    def put_data(self, number: int, data: bytes) -> None:
        self._db.execute(
            "INSERT INTO delivery_parts VALUES (?,?)", (number, zlib.compress(data, 1))
        )

    def put(self, family: str, delivery: Delivery, *, pending: bool) -> None:
        row = (delivery.number, family, msgpack.encode(delivery), pending or None)
        self._db.execute("REPLACE INTO deliveries VALUES (?,?,?,?)", row)

    def _discard(self, number: int) -> None:
        self._db.execute("DELETE FROM sent_fields WHERE delivery = ?", (number,))
        self._db.execute("DELETE FROM delivery_parts WHERE delivery = ?", (number,))
        self._db.execute("DELETE FROM deliveries WHERE number = ?", (number,))


def _is_in_place(delivery: Delivery) -> bool:
    path = Path(delivery.file)
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest() == delivery.digest
    except OSError:
        return False
