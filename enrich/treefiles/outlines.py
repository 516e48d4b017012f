"""A list typed as text: a notation and a label on each line, perhaps indented or numbered."""

import re
from typing import NamedTuple

from enrich.model.tree import Position
from enrich.tables.row import clean
from enrich.treefiles.columns import are_levels, looks_like_notation
from enrich.treefiles.levels import nest_by_level
from enrich.trees.entries import ParsedTree, TreeEntry
from enrich.trees.notation import Grammar

_LINE = re.compile(r"([\s│├└─]*)(?:[-*•·–]\s+)?(.*)", re.DOTALL)
_GAP = re.compile(r"\s*\t\s*|\s{2,}|:\s+|\s+[=|]\s+")
_DASH = "[-‐-―−]"
_SHORT = r"[^\W\d_]{1,4}"
_NUMBERED = r"\S*\d\S*"
_ONE = rf"(?:{_SHORT} (?![^\W\d_]*\d+\. ){_NUMBERED}|{_NUMBERED}|[A-Z]{{2,4}} [A-Z][a-z]?|{_SHORT})"
_ANY_NOTATION = re.compile(rf"{_ONE}(?:(?: ?{_DASH} ?| bis ){_ONE})?(?= |$)")
_OUTLINE_NUMBER = re.compile(r"[1-9][0-9]*(?:\.[1-9][0-9]*)*\.?")
_MOST_WORDS = 8


class _Line(NamedTuple):
    number: int
    indent: int
    text: str


def is_indented(lines: list[str]) -> bool:
    """Whether the lines show levels by their indents."""
    return _indents_are_levels(_filled(lines[:300]))


def parse_outline(lines: list[str], grammar: Grammar, name: str) -> ParsedTree | None:
    """Reads an outline's entries. None if the text is no such list."""
    filled = _filled(lines)
    if not filled or filled[0].text.startswith(("<", "{", "[")):
        return None
    levels: list[int | None] | None = None
    title = None
    if len(filled) > 1 and not filled[0].text[0].isdigit() and _numbered(filled[1:]):
        title = filled.pop(0).text
    if _numbered(filled):
        levels = [int(line.text.split()[0]) for line in filled]
        filled = [line._replace(text=line.text.split(None, 1)[1]) for line in filled]
    elif _indents_are_levels(filled):
        levels = [line.indent for line in filled]
    split = [_split(line.text, grammar) for line in filled]
    coded = sum(bool(notation and re.search(r"\d|^[A-Z]+$", notation)) for notation, _ in split)
    if 3 * coded < len(split) or 2 * sum(bool(notation) for notation, _ in split) <= len(split):
        if levels is None:
            return None
        split = [(None, line.text) for line in filled]
    elif split[0][0] is None and (levels is None or levels[0] == levels[1]):
        title = filled.pop(0).text
        split, levels = split[1:], levels and levels[1:]
    entries = [
        TreeEntry(Position("", notation, label or None), f"line {line.number}")
        for line, (notation, label) in zip(filled, split, strict=True)
    ]
    if levels := levels or _outline_levels([notation or "" for notation, _ in split]):
        nest_by_level(entries, levels, name)
    return ParsedTree(entries, label=title)


def _filled(lines: list[str]) -> list[_Line]:
    found = []
    for number, line in enumerate(lines, 1):
        match = _LINE.match(line)
        if match and re.search(r"[^-=_*`\s]", text := clean(match[2])) and text[:2] != "# ":
            found.append(_Line(number, len(match[1].expandtabs(4)), text))
    return found


def _indents_are_levels(lines: list[_Line]) -> bool:
    """A stray blank before a line or two is no hierarchy."""
    least = min((line.indent for line in lines), default=0)
    deeper = [line.indent - least for line in lines if line.indent > least]
    return 5 * len(deeper) >= len(lines) > 0 and (len(deeper) > 2 or min(deeper) > 1)


def _numbered(lines: list[_Line]) -> bool:
    words = [line.text.split(None, 1) for line in lines]
    return all(len(pair) == 2 for pair in words) and are_levels([pair[0] for pair in words])


def _split(text: str, grammar: Grammar) -> tuple[str | None, str]:
    """The notation that a line starts with, and its label."""
    gap = _GAP.search(text)
    if gap and looks_like_notation(text[: gap.start()], grammar):
        return " ".join(text[: gap.start()].split()), text[gap.end() :]
    words = text.split()
    text = " ".join(words)
    if grammar.reads_anything:
        match = _ANY_NOTATION.match(text)
        starts = [match[0]] if match else []
    else:
        starts = [" ".join(words[:count]) for count in range(_MOST_WORDS, 0, -1)]
    for start in starts:
        if not re.search(f" {_DASH}$", start) and grammar.span(start):
            return start, re.sub(f"^ {_DASH} ", "", text[len(start) :]).strip()
    return None, text


def _outline_levels(notations: list[str]) -> list[int | None] | None:
    """The levels of a list numbered 1, 1.1, 1.1.1, in which each entry follows its parent."""
    if not all(map(_OUTLINE_NUMBER.fullmatch, notations)):
        return None
    previous: list[str] = []
    levels: list[int | None] = []
    for notation in notations:
        steps = notation.rstrip(".").split(".")
        if steps[:-1] != previous[: len(steps) - 1]:
            return None
        levels.append(len(steps))
        previous = steps
    return levels if len(set(levels)) > 1 else None
