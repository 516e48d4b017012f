"""What one delivery sent to the library."""

from msgspec import Struct


class Delivery(Struct, omit_defaults=True):
    """One file of changes or records that was written for the library system."""

    number: int
    to: str  # the format
    made: str  # in ISO 8601
    file: str
    titles: int = 0
    added: int = 0  # fields
    removed: int = 0
    held: int = 0  # the delivered fields that the library holds after it
    entry: int = 0  # the last entry of the history that it covers
    settings: str = ""  # the fingerprint of the mappings that it was written by
    digest: str = ""  # of its bytes
