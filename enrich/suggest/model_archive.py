"""Saves and loads a model as a NumPy archive with JSON, which runs no code when it is loaded."""

import zipfile
import zlib
from dataclasses import replace
from itertools import count, islice
from pathlib import Path
from typing import IO, Any, TypeVar

import numpy as np
from msgspec import DecodeError, Struct, json
from scipy import sparse

from enrich.suggest.class_statistics import ClassStatistics
from enrich.suggest.embeddings import EmbeddingClassifier
from enrich.suggest.heading_candidates import HeadingStatistics
from enrich.suggest.heading_model import HeadingModel
from enrich.suggest.language_model import Embeddings
from enrich.suggest.model import Model
from enrich.suggest.ranker import Ranker

_Holder = TypeVar("_Holder", ClassStatistics, Embeddings, EmbeddingClassifier, HeadingStatistics)

# Saved models have these keys, which differ from the names in the code.
_STORED_CLASSES: dict[type, str] = {
    ClassStatistics: "Knowledge",
    Embeddings: "Readings",
    EmbeddingClassifier: "Meanings",
    HeadingStatistics: "Headings",
}
_STORED_FIELDS = {
    "Knowledge.cooccurrence": "Knowledge.companions",
    "Knowledge.topic_features": "Knowledge.topic_clues",
    "Knowledge.feature_points": "Knowledge.clue_points",
    "Meanings.mean": "Meanings.middle",
    "Meanings.weights": "Meanings.axes",
}
_PARTS = ("data", "indices", "indptr", "shape")
_DAMAGE = (OSError, EOFError, ValueError, KeyError, TypeError, RuntimeError, DecodeError)


class _Texts(Struct, rename={"features": "clues"}):
    fingerprint: str
    features: list[str]
    classes: list[tuple[str, str, str | None]]
    titles: list[tuple[str, str]]
    layers: list[list[int]]  # of each network of each ranker
    names: list[list[str]] | None = None  # in a model of headings


def save_model(model: Model | HeadingModel, fingerprint: str, file: IO[bytes]) -> None:
    """Writes a model with the fingerprint of its training set."""
    holders: list[Any] = [model.statistics]
    if isinstance(model, HeadingModel):
        rankers, names = [model.ranker.networks], model.names
    else:
        rankers, names = [model.for_unseen.networks, model.for_seen.networks], None
        holders += filter(None, (model.embeddings, model.embedding_classifier))
    depths = [list(map(len, networks)) for networks in rankers]
    texts = _Texts(fingerprint, model.features, model.classes, model.titles, depths, names)
    arrays: dict[str, Any] = {"texts": np.frombuffer(json.encode(texts), np.uint8)}
    for holder in holders:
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


def load_model(path: Path) -> tuple[Model | HeadingModel, str] | None:
    """Reads a model and its fingerprint; None if the file is missing or damaged."""
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as arrays:
            texts = json.decode(arrays["texts"].tobytes(), type=_Texts)
            return _model(texts, arrays), texts.fingerprint
    except (*_DAMAGE, zipfile.BadZipFile, zlib.error):
        return None


def _model(texts: _Texts, arrays: Any) -> Model | HeadingModel:
    layers = ((arrays[f"w{number}"], arrays[f"b{number}"]) for number in count())
    rankers = [Ranker([list(islice(layers, depth)) for depth in depths]) for depths in texts.layers]
    numbered = texts.features, texts.classes, texts.titles
    if texts.names is not None:
        (ranker,) = rankers
        return HeadingModel(*numbered, texts.names, _read(arrays, HeadingStatistics), ranker)
    for_unseen, for_seen = rankers
    model = Model(*numbered, _read(arrays, ClassStatistics), for_unseen, for_seen)
    if _names(Embeddings)["probe"] not in arrays:
        return model
    embeddings, classifier = _read(arrays, Embeddings), _read(arrays, EmbeddingClassifier)
    return replace(model, embeddings=embeddings, embedding_classifier=classifier)


def _names(holder: type) -> dict[str, str]:
    """Returns the key in the archive for each field of a class."""
    keys = {field: f"{_STORED_CLASSES[holder]}.{field}" for field in holder.__annotations__}
    return {field: _STORED_FIELDS.get(key, key) for field, key in keys.items()}


def _read(arrays: Any, holder: type[_Holder]) -> _Holder:
    return holder(*(_value(arrays, name) for name in _names(holder).values()))


def _value(arrays: Any, name: str) -> Any:
    if name in arrays:
        return arrays[name]
    *parts, shape = (arrays[f"{name}.{part}"] for part in _PARTS)
    matrix = sparse.csr_matrix(tuple(parts), shape=tuple(shape))
    matrix.check_format(full_check=True)
    return matrix
