"""Lets a package import its public names on first use, so that a command starts quickly."""

import sys
from collections.abc import Callable, Mapping
from importlib import import_module
from types import ModuleType


def lazy_imports(package: str, modules: Mapping[str, str]) -> Callable[[str], object]:
    """Returns the package's `__getattr__`. `modules` has each name's module, within the package."""

    class Package(ModuleType):
        def __setattr__(self, name: str, value: object) -> None:
            # Importing the subpackage `enrich.derive` must not hide the function of that name.
            if name not in modules or not isinstance(value, ModuleType):
                super().__setattr__(name, value)

    def find(name: str) -> object:
        if name not in modules:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return getattr(import_module(f"{package}.{modules[name]}"), name)

    sys.modules[package].__class__ = Package
    return find
