"""The little language in which a mapping names fields: `084 $a if $2=bkl`."""

import re
from collections.abc import Callable, Iterable
from functools import reduce
from typing import Generic, TypeVar

from enrich.errors import ConfigError
from enrich.records.model import SUBFIELD, Field

T = TypeVar("T")
Condition = Callable[[str], object]  # true if it holds

_REST = (
    r"(?P<indicator>(?:\[\w+\]|[\w?]){0,3})"
    r"(?:\s*(?:\$(?P<codes>\w+)|@(?P<start>\d+)(?:-(?P<end>\d+))?))?"
    r"(?P<tests>(?:\s+(?:if|unless)\s+\$\w(?:=.+)?)*)"
)
_TEST = re.compile(r"\s+(if|unless)\s+\$(\w)(?:=(.+?))?(?=\s+(?:if|unless)\s+\$|$)")
_PICA = re.compile(r"(?P<tag>[012]\d\d[A-Z@])/?" + _REST)
_MAB_OR_MARC = re.compile(r"(?P<tag>[0-9A-Z]{3})(?:,(?P<second>\d{3})\.\.(?P<last>\d{3}))?" + _REST)


class Selector:
    """A parsed selector: tags, indicator, subfields and a condition."""

    def __init__(self, text: str, family: str) -> None:
        match = (_PICA if family == "pica" else _MAB_OR_MARC).fullmatch(text.strip())
        if not match:
            example = {"pica": "021A $a", "mab": "425a $a"}.get(family, "264?1 $c")
            raise ConfigError(f'cannot read the field "{text}"; write it like "{example}"')
        self.tags = _tags(match)
        self._no_indicator = "00" if family == "pica" else "  "
        self._indicator = re.compile(match["indicator"].replace("?", ".").replace("_", " "))
        tests = _TEST.findall(match["tests"])
        self.condition = reduce(_both, [_test(*each) for each in tests]) if tests else None
        # A pattern that a field's content must have to meet the condition.
        self.needs = next((_pattern(*test) for word, *test in tests if word == "if"), None)
        self._slice = (
            slice(int(match["start"]), int(match["end"] or match["start"]) + 1)
            if match["start"]
            else None
        )
        self._joins = len(match["codes"] or "") != 1
        self._find = subfield_finder(match["codes"], bare_is_a=family == "mab")
        self._takes_bare_text = bool(self._find("text")) and not self._slice

    def matches(self, indicator: str) -> bool:
        return bool(self._indicator.match(indicator.ljust(2) if indicator else self._no_indicator))

    def values(self, field: Field) -> list[str]:
        """Each subfield of one code; of several codes or the whole field, all as one value."""
        content = field[2]
        if self._takes_bare_text and SUBFIELD not in content:
            return [content] if content else []
        values = self._find(content)
        if self._slice:
            return [value[self._slice] for value in values[:1]]
        return [" ".join(values)] if self._joins and len(values) > 1 else values


def subfield_finder(codes: str | None, *, bare_is_a: bool = False) -> Callable[[str], list[str]]:
    """Finds the values of these codes (None: all). In MAB, text outside a subfield is `$a`."""
    start = f"{SUBFIELD}[{codes}]" if codes else f"{SUBFIELD}."
    if not codes or (bare_is_a and "a" in codes):
        start = f"(?:^|{start})"
    return re.compile(f"{start}([^{SUBFIELD}]+)").findall


def _tags(match: re.Match[str]) -> list[str]:
    if not match.groupdict().get("second"):
        return [match["tag"]]
    if not match["tag"].isdigit() or match["second"] <= match["tag"]:
        raise ConfigError(f'the series "{match[0]}" does not rise; write it like "100,104..196"')
    first = int(match["tag"])
    series = range(first, int(match["last"]) + 1, int(match["second"]) - first)
    return [f"{tag:03}" for tag in series]


def _both(first: Condition, second: Condition) -> Condition:
    return lambda content: first(content) and second(content)


def _test(word: str, code: str, values: str) -> Condition:
    search = re.compile(_pattern(code, values)).search
    return search if word == "if" else lambda content: not search(content)


def _pattern(code: str, values: str) -> str:
    if not values:
        return SUBFIELD + code
    choices = "|".join(re.escape(value.strip()) for value in values.split("|"))
    anything = f"[^{SUBFIELD}]*"
    return SUBFIELD + code + "(?:" + choices.replace(r"\*", anything) + f")(?:{SUBFIELD}|$)"


class _RulesOfTag(dict[str, tuple[Condition | None, list[tuple[Selector, Condition | None, T]]]]):
    """By indicator, each worked out when it is first met.

    Where several rules all have a condition, one test before them rules most fields out.
    """

    def __init__(self) -> None:
        self.all: list[tuple[Selector, T]] = []

    def __missing__(
        self, indicator: str
    ) -> tuple[Condition | None, list[tuple[Selector, Condition | None, T]]]:
        rules = [(at, at.condition, rule) for at, rule in self.all if at.matches(indicator)]
        needs = [at.needs for at, _, _ in rules if at.needs]
        is_gated = len(needs) == len(rules) > 2
        self[indicator] = re.compile("|".join(needs)).search if is_gated else None, rules
        return self[indicator]


class FieldRules(Generic[T]):
    """Tells which rules a field is for, at the cost of one look-up for a field without any."""

    def __init__(self, family: str) -> None:
        self._family = family
        self._by_tag: dict[str, _RulesOfTag[T]] = {}

    def add(self, text: str, rule: T) -> None:
        """Adds a rule for the fields that this selector names."""
        selector = Selector(text, self._family)
        for tag in selector.tags:
            self._by_tag.setdefault(tag, _RulesOfTag()).all.append((selector, rule))

    def apply(self, fields: Iterable[Field]) -> list[tuple[Field, Selector, T]]:
        """Each field with each of its rules, in the order of the record."""
        by_tag = self._by_tag
        return [
            (field, selector, rule)
            for field in fields
            if field[0] in by_tag
            for gate, rules in (by_tag[field[0]][field[1]],)
            if gate is None or gate(field[2])
            for selector, condition, rule in rules
            if condition is None or condition(field[2])
        ]

    def reads(self, field: Field) -> bool:
        """Whether any rule is for this field."""
        return bool(self.apply([field]))
