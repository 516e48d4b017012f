"""The encodings by name. Catalogs store these names, so they never change."""

import codecs
import re
from collections.abc import Callable

from enrich.errors import InputError
from enrich.records.library_charsets import decode_iso5426, decode_marc8

ASCII, UTF_8, UTF_16 = "ascii", "utf-8", "utf-16"
ISO_5426, MARC_8, WINDOWS, DOS = "iso-5426", "marc-8", "windows-1252", "cp850"
# Some library systems write Windows-1252, but umlauts as in ISO 5426.
WINDOWS_5426 = "windows-1252+5426"

_ALIASES = {
    UTF_8: ["utf8", "utf-8-sig"],
    UTF_16: ["utf16"],
    "utf-16-le": ["utf-16le"],
    "utf-16-be": ["utf-16be"],
    ISO_5426: ["iso5426", "mab2", "mab"],
    MARC_8: ["marc8", "ansel"],
    WINDOWS: ["cp1252", "ansi"],
    DOS: ["ibm850", "dos"],
    WINDOWS_5426: [],
    "iso-8859-1": ["latin-1", "latin1"],
    "iso-8859-2": ["latin-2", "latin2"],
    "iso-8859-15": ["latin-9", "latin9"],
    "windows-1250": ["cp1250"],
    "windows-1251": ["cp1251"],
    "cp437": ["ibm437"],
    "mac-roman": ["macintosh"],
    ASCII: ["us-ascii"],
}
#: Every name that `--encoding` accepts, and the encoding that it stands for.
ENCODINGS = {alias: name for name, aliases in _ALIASES.items() for alias in (name, *aliases)}
_ASCII_SUPERSETS = ("iso8859", "cp12", "cp8", "cp9", "koi8", "mac", "shift", "euc", "gb", "big5")


def _bare(name: str) -> str:
    return re.sub(r"[-_ ]", "", name.lower())


_BY_BARE_NAME = {_bare(alias): name for alias, name in ENCODINGS.items()}


def declared_encoding(name: str) -> str:
    """The encoding to read an XML file in whose bytes are neither UTF-8 nor UTF-16."""
    known = _BY_BARE_NAME.get(_bare(name), "")
    if known == "iso-8859-1":
        return WINDOWS  # which is what most files that say so are
    if known:
        return UTF_8 if known.startswith((UTF_16, ASCII)) else known
    try:
        codec = codecs.lookup(name).name
    except LookupError:
        return UTF_8
    return codec if codec.startswith(_ASCII_SUPERSETS) else UTF_8


def encoding_named(name: str) -> str:
    """The stored name of the encoding that a user names. Raises InputError if it is unknown."""
    if found := _BY_BARE_NAME.get(_bare(name)):
        return found
    raise InputError(f"unknown encoding {name!r}; choose one of {', '.join(_ALIASES)}")


_UMLAUTS = dict(zip("aouAOU", "äöüÄÖÜ", strict=True))


def _decode_windows_5426(data: bytes) -> str:
    return re.sub("É([aouAOU])", lambda match: _UMLAUTS[match[1]], data.decode(WINDOWS))


_DECODERS: dict[str, Callable[[bytes], str]] = {
    ISO_5426: decode_iso5426,
    MARC_8: decode_marc8,
    WINDOWS_5426: _decode_windows_5426,
}


def decode(data: bytes, encoding: str) -> str:
    """Decodes bytes. Raises UnicodeDecodeError rather than replace or drop one."""
    decoder = _DECODERS.get(encoding)
    return decoder(data) if decoder else data.decode(encoding)


def utf16_codec(head: bytes, encoding: str | None = None) -> str | None:
    """The byte order of a UTF-16 file, from its mark or from where its zero bytes stand."""
    if head.startswith(codecs.BOM_UTF16_LE):
        return "utf-16-le"
    if head.startswith(codecs.BOM_UTF16_BE):
        return "utf-16-be"
    sample = head[:2000]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 5 and max(even, odd) > 8 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    if encoding and encoding.startswith(UTF_16):
        return "utf-16-le" if encoding == UTF_16 else encoding
    return None
