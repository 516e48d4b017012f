"""Reads a request's parameters, and cuts long lists into pages."""

from collections.abc import Collection
from dataclasses import dataclass

from flask import request
from flask_babel import gettext

from enrich.errors import NotFoundError, QueryError
from enrich.text import nfc

_MOST_DIGITS = 9


def text(name: str) -> str:
    return nfc(request.args.get(name, "")).strip()


def texts(name: str) -> list[str]:
    values = (nfc(value).strip() for value in request.args.getlist(name))
    return list(dict.fromkeys(filter(None, values)))


def flag(name: str) -> bool:
    return text(name).lower() not in ("", "0", "false", "no", "off")


def choice(name: str, allowed: Collection[str], default: str = "") -> str:
    """Reads a parameter that must have one of the allowed values."""
    return checked(name, text(name), allowed) if text(name) else default


def choices(name: str, allowed: Collection[str]) -> list[str]:
    """Reads a repeated parameter that must have allowed values."""
    return [checked(name, value, allowed) for value in texts(name)]


def checked(name: str, value: str, allowed: Collection[str]) -> str:
    """Returns the value, and refuses one that is not allowed."""
    if value not in allowed:
        message = gettext("“%(name)s” must be one of: %(all)s.", name=name, all=", ".join(allowed))
        raise QueryError(message)
    return value


def whole_number(name: str) -> int | None:
    value = text(name)
    if not value:
        return None
    if not value.isdecimal() or len(value) > _MOST_DIGITS or int(value) == 0:
        raise QueryError(gettext("“%(name)s” must be a whole number above 0.", name=name))
    return int(value)


@dataclass(frozen=True)
class Page:
    """One page of a list; `parameter` holds its number in the address."""

    size: int
    number: int = 1
    parameter: str = "page"
    total: int = 0

    @classmethod
    def from_request(cls, size: int, parameter: str = "page", *, showing: int = 0) -> "Page":
        """Reads the page's number from the request.

        If none is asked for, the page that shows the entry with the index `showing`.
        """
        return cls(size, whole_number(parameter) or showing // size + 1, parameter)

    def of(self, total: int) -> "Page":
        """Returns this page, for a list of that length."""
        page = Page(self.size, self.number, self.parameter, total)
        if page.number > page.last:
            raise NotFoundError(gettext("This list ends with page %(last)s.", last=page.last))
        return page

    @property
    def offset(self) -> int:
        return (self.number - 1) * self.size

    @property
    def last(self) -> int:
        return max(1, -(-self.total // self.size))

    @property
    def near(self) -> list[int]:
        """The page numbers to offer."""
        numbers = {1, self.number - 1, self.number, self.number + 1, self.last}
        return sorted(number for number in numbers if 1 <= number <= self.last)
