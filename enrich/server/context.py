"""What a request works with: the catalog as it is now, and the site's settings."""

import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from flask import Flask, current_app, g

from enrich.catalog import Catalog
from enrich.catalog.generations import Generation
from enrich.server.settings import SiteSettings

T = TypeVar("T")

_MOST_REMEMBERED = 500


@dataclass
class _Kept:
    """Holding the generation keeps its stores open from one request to the next."""

    generation: Generation
    change: int  # a run that changes no title publishes no generation
    values: dict[Hashable, Any] = field(default_factory=dict)
    costly: dict[Hashable, Any] = field(default_factory=dict)
    locks: dict[Hashable, threading.Lock] = field(default_factory=dict)


def install(app: Flask, settings: SiteSettings) -> None:
    """Gives the app its settings, and each request its catalog."""
    app.config["SITE"] = app.jinja_env.globals["site"] = settings
    app.teardown_appcontext(_close_catalog)


def site_settings() -> SiteSettings:
    settings: SiteSettings = current_app.config["SITE"]
    return settings


def current_catalog() -> Catalog:
    """Opens the catalog, once for each request.

    Closed when the request ends; a streamed answer opens its own, at `CATALOG_PATH`.
    """
    catalog: Catalog | None = g.get("catalog")
    if catalog is None:
        catalog = g.catalog = Catalog(current_app.config["CATALOG_PATH"])
        g.kept = _kept_for(catalog)
    return catalog


def per_generation(key: Hashable, compute: Callable[[], T]) -> T:
    """Computes a value once for each state of the catalog. Visitors must not choose the keys."""
    kept = _current_kept()
    if key not in kept.values:
        with kept.locks.setdefault(key, threading.Lock()):
            if key not in kept.values:
                kept.values[key] = compute()
    value: T = kept.values[key]
    return value


def cached(key: Hashable, compute: Callable[[], T], was_costly: Callable[[T], bool]) -> T:
    """Caches some costly values. Unlike with `per_generation`, visitors may choose the keys."""
    costly = _current_kept().costly
    value: T = costly.get(key) or compute()
    if key not in costly and was_costly(value):
        if len(costly) >= _MOST_REMEMBERED:
            costly.clear()
        costly[key] = value
    return value


def _current_kept() -> _Kept:
    kept: _Kept = g.get("kept") or _kept_for(current_catalog())
    return kept


def _kept_for(catalog: Catalog) -> _Kept:
    kept: _Kept | None = current_app.extensions.get("enrich.kept")
    change = catalog.history.last_number()
    if kept is None or kept.generation is not catalog.generation or kept.change != change:
        kept = current_app.extensions["enrich.kept"] = _Kept(catalog.generation, change)
    return kept


def _close_catalog(_: BaseException | None) -> None:
    g.pop("kept", None)
    if catalog := g.pop("catalog", None):
        catalog.close()
