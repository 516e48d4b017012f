"""A pretrained model that turns a title's wording into a vector, whatever its language."""

import hashlib
import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from enrich.errors import ConfigError
from enrich.pipeline.listener import Listener
from enrich.suggest.matrices import Array

_TEXTS_AT_ONCE = 1024
_PROBE = "Geschichte der Stadt und ihrer Klöster. A history of the town and its abbeys"
_UNLIKE_WORDS = ("Geschichte", "Vulkane")
_SAME_MODEL = 0.999  # processors round differently


class Embeddings(NamedTuple):
    """The vectors that one language model gave some texts. They are slow to make, so are kept."""

    probe: Array  # its vector for a fixed text, by which the model is recognised
    keys: Array  # a digest of each text
    vectors: Array


class LanguageModel:
    """A sentence-transformers model that embeds texts."""

    def __init__(self, name: str, listener: Listener) -> None:
        """Loads the model from a folder, or from Hugging Face, which is asked only once."""
        listener.stage("Loading the language model", None)
        folder = _folder(name)
        try:
            self._encoder = (
                _open(str(folder), may_fetch=False) if folder else _from_hub(name, listener)
            )
            self._probe = _encode(self._encoder, [_PROBE])[0]
        except Exception as error:  # each library and file format has errors of its own
            cause = next(iter(str(error).strip().splitlines()), type(error).__name__)
            raise ConfigError(f'the language model "{name}" cannot be loaded: {cause}') from error

    def has_made(self, embeddings: Embeddings) -> bool:
        """Tells whether the embeddings are this model's: a folder's content may have changed."""
        probe = embeddings.probe
        return probe.shape == self._probe.shape and bool(probe @ self._probe > _SAME_MODEL)

    def embed(
        self,
        texts: Sequence[str],
        earlier: Embeddings | None = None,
        listener: Listener | None = None,
    ) -> Embeddings:
        """Embeds the texts that `earlier` lacks. A text without a letter gets zeros."""
        listener = listener or Listener()
        keys = list(map(_key, texts))
        known = dict(zip(earlier.keys.tolist(), earlier.vectors, strict=True)) if earlier else {}
        # Texts of the same length need no padding.
        new = sorted(
            {
                (len(text), text, key)
                for key, text in zip(keys, texts, strict=True)
                if key not in known and any(map(str.isalpha, text))
            }
        )
        listener.stage("Reading titles with the language model", len(new))
        for start in range(0, len(new), _TEXTS_AT_ONCE):
            _, batch, its_keys = zip(*new[start : start + _TEXTS_AT_ONCE], strict=True)
            known.update(
                zip(its_keys, _encode(self._encoder, batch).astype(np.float16), strict=True)
            )
            listener.advance(len(batch))
        vectors = np.zeros((len(texts), len(self._probe)), np.float16)
        for row, key in enumerate(keys):
            vectors[row] = known.get(key, 0)
        return Embeddings(self._probe, np.array(keys, np.uint64), vectors)


def _folder(name: str) -> Path | None:
    """Returns the model's folder; None for a name at the hub."""
    path = Path(name).expanduser()
    if name.count("/") == 1 and name[0].isalnum() and not path.parent.exists():
        return None
    if not (name and path.is_dir()):
        raise ConfigError(
            f'the language model "{name}" is neither a folder nor a name at Hugging Face, such as '
            "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
        )
    return path


def _from_hub(name: str, listener: Listener) -> Any:
    with suppress(Exception):  # it was never fetched, or only in part
        return _open(name, may_fetch=False)
    listener.stage(f"Fetching {name}", None)
    return _open(name, may_fetch=True)


def _open(name: str, *, may_fetch: bool) -> Any:
    # Otherwise the hub's client calls home even for a model that is on the disk.
    os.environ.setdefault("HF_HUB_DISABLE_TELEMETRY", "1")
    from sentence_transformers import SentenceTransformer
    from transformers.utils import logging

    logging.disable_progress_bar()
    encoder = SentenceTransformer(name, local_files_only=not may_fetch, trust_remote_code=False)
    # Without the tokenizer's files, the library makes one that knows no word.
    first, second = _encode(encoder, _UNLIKE_WORDS)
    if np.allclose(first, second):
        raise ValueError("it reads all words alike; its tokenizer may be missing")
    return encoder


def _encode(encoder: Any, texts: Sequence[str]) -> Array:
    vectors = encoder.encode(list(texts), normalize_embeddings=True, show_progress_bar=False)
    return np.asarray(vectors, np.float32)


def _key(text: str) -> int:
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest())
