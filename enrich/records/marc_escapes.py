"""Resolves MARC's ways to spell a character in ASCII: `&#x20AC;` and MarcEdit's `{euro}`."""

import re
import unicodedata
from html.entities import html5

from enrich.records.library_charsets import decode_marc8

# An accent that stood before the reference has been moved behind its `&` in decoding.
_REFERENCE = re.compile(r"&([\u0300-\u036f]*)#x([0-9A-Fa-f]{4,6}|[89A-Fa-f][0-9A-Fa-f]);")
_MNEMONIC = re.compile(r"\{(\w{2,8}|U\+[0-9A-Fa-f]{4,6})\}", re.ASCII)
_ROWS = {
    0x1B: "esc",
    0x8D: "joiner nonjoin",
    0xA1: "Lstrok Ostrok Dstrok THORN AElig OElig softsign middot flat reg plusmn Ohorn Uhorn "
    "mlrhring - mllhring lstrok ostrok dstrok thorn aelig oelig hardsign inodot pound eth - "
    "ohorn uhorn - - deg scriptl phono copy sharp iquest iexcl eszett euro",
    0xE0: "hooka grave acute circ tilde macr breve dot uml caron ring llig rlig rcommaa dblac "
    "candra cedil ogon dotb dbldotb ringb dblunder under commab rcedil breveb ldbltil rdbltil "
    "- - commaa",
}
_MARC_8_BYTES = {
    name: bytes([byte])
    for start, row in _ROWS.items()
    for byte, name in enumerate(row.split(), start)
}
_SIGNS = {"dollar": "$", "bsol": "\\", "lcub": "{", "rcub": "}", "curren": "$"}
# Stands for the letter that an accent is waiting for.
_PLACE = "\x00"
_ACCENTS_AND_LETTER = re.compile("((?:\x00[\u0300-\u036f\ufe20-\ufe23])+)([^\x00\x1f]?)")


def resolve_references(text: str) -> str:
    """Replaces the references that stand for characters which MARC-8 lacks."""
    return _REFERENCE.sub(
        lambda found: character + found[1] if (character := _character(found[2])) else found[0],
        text,
    )


def _character(digits: str) -> str:
    code = int(digits, 16)
    is_text = 0x20 <= code <= 0x10FFFF and not 0xD800 <= code <= 0xDFFF
    return chr(code) if is_text else ""


def resolve_mnemonics(text: str) -> str:
    """Replaces the names in braces. An accent stands before its letter; unknown names stay."""
    if "{esc}" in text and text.isascii():
        data = re.sub(rb"\{(\w+)\}", lambda found: _bytes(found[1].decode()), text.encode())
        try:
            return decode_marc8(data)
        except UnicodeDecodeError:
            return text
    text = _MNEMONIC.sub(lambda found: _named(found[1]) or found[0], text)
    return _ACCENTS_AND_LETTER.sub(
        lambda found: unicodedata.normalize(
            "NFC", (found[2] or " ") + found[1].replace(_PLACE, "")
        ),
        text,
    )


def _bytes(name: str) -> bytes:
    if re.fullmatch("[89A-F][0-9A-F]", name):
        return bytes.fromhex(name)
    return _MARC_8_BYTES.get(name) or _SIGNS.get(name, f"{{{name}}}").encode()


def _named(name: str) -> str:
    if name.startswith("U+"):
        return _character(name[2:])
    data = _bytes(name)
    if data.isascii():
        # A letter with its accent has the name that it has in HTML: {auml}, {eacute}.
        letter = html5.get(f"{name};", "")
        return _SIGNS.get(name) or (letter if letter.isalpha() and letter < "\u0250" else "")
    try:
        character = decode_marc8(data)[-1]
    except UnicodeDecodeError:
        return ""
    return _PLACE + character if unicodedata.combining(character) else character
