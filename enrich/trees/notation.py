"""Reads notations and ranges by a profile's grammar."""

import re
from collections.abc import Iterator

from msgspec import Struct

from enrich.text import nfc
from enrich.trees import keys
from enrich.trees.profile import Profile

LONGEST_NOTATION = 200

_BOOK_FORMAT = re.compile(r"^(?:(?:[Gg]r|[Kk]l)\.? ?)?(?:[248]|12|16) ?° ?")
_DASHES = str.maketrans(
    dict.fromkeys("‐‑‒–—―−﹘﹣－\x96\x97", "-")
    | dict.fromkeys("\u00ad\u200b\u200e\u200f\u2060\ufeff")
)
_SPACED_DASH = re.compile(r" (?:-+|bis|to) | ?(?:\.{2,3}|…) ?| -+|-+ ")
_DASH = re.compile(r"-+")
_AND_FOLLOWING = re.compile(r"(.*[0-9]\]?)(?: ff\.?|ff\.)")
_TOKEN = re.compile(r"([0-9]+)|[^\W\d_]+")
_ANY_PARTS = re.compile(r"[(\[#]?[^\W_][\w .,:;/()\[\]<>'+=*&#-]*")
_BETWEEN_PARTS = " .,:;/([<'+=*&#_-"
_LETTERS, _NUMBER, _LETTERS_AFTER_NUMBER = keys.tag(0), keys.tag(1), keys.tag(2)


def tidy(text: str) -> str:
    """The text with single plain blanks and plain hyphens."""
    return " ".join((text if text.isascii() else nfc(text).translate(_DASHES)).split())


class Span(Struct, frozen=True, gc=False):
    """A notation or a range, as keys."""

    text: str  # the notation, or the start of the range
    start: str
    end: str | None = None
    subject: bool = False  # it is, or it ends with, a notation of letters alone
    open: bool = False  # a range that names no end, `AD 250-`; `end` repeats its start

    @property
    def inverted(self) -> bool:
        """Whether the range ends before it starts."""
        return self.end is not None and self.end + keys.EXTENSIONS < self.start


class Grammar:
    """Turns notations, ranges and shelf marks into keys, by one profile's rules."""

    def __init__(self, profile: Profile) -> None:
        self.profile = profile
        rules = self._rules = profile.notation
        flags = re.VERBOSE | (re.IGNORECASE if rules.ignore_case else 0)
        self._pattern = re.compile(rules.pattern, flags) if rules.pattern else None
        self.reads_anything = self._pattern is None
        self._encoders = [(keys.tag(i), keys.ENCODERS[p.kind]) for i, p in enumerate(rules.parts)]
        letter_tags = [keys.tag(i) for i, part in enumerate(rules.parts) if part.kind == "letters"]
        tags = "".join(letter_tags) if rules.pattern else _LETTERS
        self._subject = re.compile(f"(?:[{tags}][^\\x01-\\x1e]*)+" if tags else "(?!)")
        in_title = profile.placing.pattern
        self._in_title = re.compile(in_title, flags) if in_title else None
        in_mark = profile.placing.mark_pattern
        self._in_mark = re.compile(in_mark, flags) if in_mark else None

    def key(self, text: str) -> str | None:
        """The key of one tidy notation, or None if it is outside the grammar."""
        if len(text) > LONGEST_NOTATION:
            return None
        if self._pattern is None:
            return _key_of_any_parts(text)
        match = self._pattern.fullmatch(text)
        if match is None:
            return None
        key = ""
        for (tag, encode), part in zip(self._encoders, match.groups(), strict=False):
            if part:
                key += tag + encode(part)
        return key or None

    def base(self, text: str, *, is_mark: bool = False) -> str | None:
        """A tidy value without its format, exponents and volume.

        Unless it is known to be a shelf mark, it may also be a notation.
        """
        if self._in_mark:
            match = self._in_mark.fullmatch(text) if len(text) <= LONGEST_NOTATION else None
            if match or is_mark:
                return match["notation"] if match else None
        if self._in_title is None:
            return _BOOK_FORMAT.sub("", text) if is_mark and "°" in text else text
        match = self._in_title.fullmatch(text) if len(text) <= LONGEST_NOTATION else None
        return match["notation"] if match else None

    def is_subject(self, key: str) -> bool:
        return self._subject.fullmatch(key) is not None

    def span(self, notation: str) -> Span | None:
        """A notation or range as a tree file gives it, or None if it is outside the grammar."""
        text = tidy(notation)
        if len(text) > LONGEST_NOTATION:
            return None
        # A grammar may have a hyphen of its own; without one, a hyphen is a range if it can be.
        if self._pattern and (key := self.key(text)):
            return Span(text, key, None, self.is_subject(key))
        if following := _AND_FOLLOWING.fullmatch(text):
            return self._range(following[1], "")
        for first, last in _halves(text):
            if span := self._range(first, last):
                return span
        if _SPACED_DASH.search(text):
            return None
        key = self.key(text)
        return Span(text, key, None, self.is_subject(key)) if key else None

    def bounds(self, span: Span, *, prefix: bool) -> tuple[str, str]:
        """The half-open interval of keys that an entry holds."""
        covers = prefix if span.end is None else self._rules.end_covers_extensions
        reach = keys.EXTENSIONS if covers else keys.FURTHER_PARTS if span.subject else keys.ITSELF
        # `Sg 5/3 - Sg 5` still holds its start.
        return span.start, max((span.end or span.start) + reach, span.start + keys.ITSELF)

    def shorter(self, span: Span) -> Iterator[Span]:
        """The notations that this one extends by whole parts, shortest first."""
        if self._pattern is None:
            starts = [token.start() for token in _TOKEN.finditer(span.text)]
        else:
            match = self._pattern.fullmatch(span.text)
            starts = [match.start(i) for i, p in enumerate(match.groups(), 1) if p] if match else []
        for start in starts[1:]:
            text = span.text[:start].rstrip(_BETWEEN_PARTS)
            key = self.key(text)
            if key is None or not span.start.startswith(key):
                continue
            if span.end is not None and not key <= span.end < key + keys.FURTHER_PARTS:
                return
            yield Span(text, key, None, self.is_subject(key))

    def spellings(self, text: str) -> tuple[str, str] | None:
        """The standard and the zero-padded spelling of one tidy notation."""
        if self.key(text) is None:
            return None
        match = self._pattern.fullmatch(text) if self._pattern else None
        if match is None or not any(part.pad for part in self._rules.parts):
            return text, text
        plain = padded = ""
        for part, value in zip(self._rules.parts, match.groups(), strict=True):
            if value:
                value = value.lstrip("0") or "0" if part.pad else value
                plain += part.before + value
                padded += part.before + value.zfill(part.pad)
        return plain, padded

    def _range(self, first: str, last: str) -> Span | None:
        if (start := self.key(first)) is None:
            first = self.base(first) or first
            if (start := self.key(first)) is None:
                return None
        if not last:
            return Span(first, start, start, self.is_subject(start), open=True)
        found = []
        for text in _written_out(first, last):
            if end := self.key(text) or self.key(self.base(text) or ""):
                found.append(Span(first, start, end, self.is_subject(end)))
        return min(found, key=lambda span: span.inverted, default=None)


def _key_of_any_parts(text: str) -> str | None:
    if not _ANY_PARTS.fullmatch(text):
        return None
    key, letter_tag = "", _LETTERS
    for token in _TOKEN.finditer(text):
        if token[1]:
            key += _NUMBER + keys.number(token[1])
            letter_tag = _LETTERS_AFTER_NUMBER
        else:
            key += letter_tag + keys.letters(token[0])
    return key or None


def _halves(text: str) -> Iterator[tuple[str, str]]:
    """The ways to cut a text at the dash of a range."""
    dashes = list(_SPACED_DASH.finditer(text)) or list(_DASH.finditer(text))
    if len(dashes) % 2:
        dash = dashes[len(dashes) // 2]
        first, last = text[: dash.start()].strip(), text[dash.end() :].strip()
        if len(dashes) == 1 or _shape(first) == _shape(last):
            yield first, last


def _shape(text: str) -> str:
    return "".join("9" if digits else "a" for digits in _TOKEN.findall(text))


def _written_out(first: str, last: str) -> list[str]:
    """What the end of a range can stand for, likeliest first: `a 1-99` ends with `a 99`."""
    whole, short = _shape(first), _shape(last)
    if not whole or not short:
        return []
    if whole == short:
        return [last]
    tokens = list(_TOKEN.finditer(first))
    same_tail = [len(whole) - len(short)] if whole.endswith(short) else []
    if short[0] == "9" and "a" in whole and "9" in whole and not short.startswith(whole):
        numbers = whole.rstrip("a").rstrip("9")
        cuts = [len(numbers), *same_tail]
    elif short[0] == "9":
        cuts = [0, *same_tail] if whole[0] == "9" else []
    elif whole[0] == "9":
        cuts = same_tail
    else:
        # `spr 76:d - f` ends with a key, `psy 76:d - spr` with a subject.
        like_subject = len(tokens[0][0]) == len(last) != len(tokens[-1][0])
        cuts = [0, *same_tail] if like_subject else [*same_tail, 0]
    found = [first[: tokens[cut].start()] + last if cut else last for cut in cuts]
    # A shelf mark's format starts with a digit, but is not part of the notation.
    return [*found, last] if short[0] == "9" and short[1:] == whole else found
