"""A model as a NumPy archive of numbers and JSON, which runs no code when it is loaded."""

import zipfile
import zlib
from itertools import count, islice
from pathlib import Path
from typing import IO, Any, TypeVar

import numpy as np
from msgspec import DecodeError, Struct, json
from scipy import sparse

from enrich.suggest.class_statistics import Knowledge
from enrich.suggest.embeddings import Meanings
from enrich.suggest.language_model import Readings
from enrich.suggest.model import Model
from enrich.suggest.ranker import Ranker

_Holder = TypeVar("_Holder", Knowledge, Readings, Meanings)

_PARTS = ("data", "indices", "indptr", "shape")
_DAMAGE = (OSError, EOFError, ValueError, KeyError, TypeError, RuntimeError, DecodeError)


class _Texts(Struct):
    fingerprint: str
    clues: list[str]
    classes: list[tuple[str, str, str | None]]
    titles: list[tuple[str, str]]
    layers: list[list[int]]  # of each network of each ranker


def save_model(model: Model, fingerprint: str, file: IO[bytes]) -> None:
    rankers = [model.for_new.networks, model.for_learnt.networks]
    depths = [list(map(len, networks)) for networks in rankers]
    texts = _Texts(fingerprint, model.clues, model.classes, model.titles, depths)
    arrays: dict[str, Any] = {"texts": np.frombuffer(json.encode(texts), np.uint8)}
    for holder in filter(None, (model.knowledge, model.readings, model.meanings)):
        for field, name in _names(type(holder)).items():
            value = getattr(holder, field)
            if sparse.issparse(value):
                arrays |= {f"{name}.{part}": getattr(value, part) for part in _PARTS}
            else:
                arrays[name] = value
    layers = (layer for networks in rankers for network in networks for layer in network)
    for number, (weights, biases) in enumerate(layers):
        arrays |= {f"w{number}": weights, f"b{number}": biases}
    np.savez(file, **arrays)


def load_model(path: Path) -> tuple[Model, str] | None:
    """The model and its fingerprint; None if the file is missing or damaged."""
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as arrays:
            texts = json.decode(arrays["texts"].tobytes(), type=_Texts)
            knowledge, readings, meanings = _read(arrays, Knowledge), None, None
            if _names(Readings)["probe"] in arrays:
                readings, meanings = _read(arrays, Readings), _read(arrays, Meanings)
            layers = ((arrays[f"w{number}"], arrays[f"b{number}"]) for number in count())
            for_new, for_learnt = (
                Ranker([list(islice(layers, depth)) for depth in depths]) for depths in texts.layers
            )
    except (*_DAMAGE, zipfile.BadZipFile, zlib.error):
        return None
    model = Model(
        texts.clues, texts.classes, texts.titles, knowledge, for_new, for_learnt, readings, meanings
    )
    return model, texts.fingerprint


def _names(holder: type) -> dict[str, str]:
    return {field: f"{holder.__name__}.{field}" for field in holder.__annotations__}


def _read(arrays: Any, holder: type[_Holder]) -> _Holder:
    return holder(*(_value(arrays, name) for name in _names(holder).values()))


def _value(arrays: Any, name: str) -> Any:
    if name in arrays:
        return arrays[name]
    *parts, shape = (arrays[f"{name}.{part}"] for part in _PARTS)
    matrix = sparse.csr_matrix(tuple(parts), shape=tuple(shape))
    matrix.check_format(full_check=True)
    return matrix
