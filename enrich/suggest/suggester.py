"""Proposes BK classes, positions of a tree or GND headings, trained on classified titles.

    with Catalog(path) as catalog:
        suggester = suggester_for(catalog, "bk")  # kept under <catalog>/models/
        for title, suggestions in suggester.propose(catalog.titles()):
            ...

To measure it, keep some titles back:

    scheme = load_scheme(catalog, "bk")
    suggester = train(scheme, (each for each in catalog.titles() if each.id not in held_out))
    is_right = suggestions[0].id in scheme.answers(title)

Errors: NotFoundError (an unknown scheme), TooLittleDataError, MissingExtraError, ConfigError (a
language model that cannot be loaded).
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from importlib.util import find_spec
from itertools import islice
from typing import TYPE_CHECKING

from enrich.catalog import Catalog
from enrich.catalog.model_files import ModelFiles
from enrich.enrichment.areas import Areas
from enrich.enrichment.linker import Linker
from enrich.errors import how_to_install
from enrich.model.concordance import GND
from enrich.model.enrichment import EnrichedTitle
from enrich.pipeline.listener import Listener
from enrich.suggest.features import wording
from enrich.suggest.heading_scheme import HeadingScheme
from enrich.suggest.schemes import Scheme, load_class_scheme
from enrich.suggest.suggestion import MissingExtraError, Suggestion, TooLittleDataError
from enrich.suggest.training_set import TrainingSet, draw_training_set, training_version

if TYPE_CHECKING:
    from enrich.suggest.heading_model import HeadingModel
    from enrich.suggest.language_model import Embeddings, LanguageModel
    from enrich.suggest.model import Model

__all__ = [
    "MissingExtraError",
    "Scheme",
    "Suggester",
    "Suggestion",
    "TooLittleDataError",
    "load_scheme",
    "means_headings",
    "suggester_for",
    "train",
]


def _headings_on(title: EnrichedTitle) -> Collection[str]:
    return {each.gnd for each in title.enrichment.subjects if each.gnd}


class Suggester:
    """A trained model that proposes the classes or headings of one scheme for titles."""

    def __init__(
        self, scheme: Scheme, model: "Model | HeadingModel", encoder: "LanguageModel | None" = None
    ) -> None:
        self.scheme = scheme
        self._model, self._encoder = model, encoder

    @property
    def learnt_from(self) -> int:
        """The number of titles that the model was trained on."""
        return len(self._model.titles)

    def propose(
        self,
        titles: Iterable[EnrichedTitle],
        *,
        limit: int = 5,
        min_score: float = 0,
        present: Callable[[EnrichedTitle], Collection[str]] = _headings_on,
    ) -> Iterator[tuple[EnrichedTitle, list[Suggestion]]]:
        """Yields each title with its suggestions, the best first; none if nothing is known of it.

        A title's own classes or positions in the scheme do not count, even if it was trained on.
        The GND headings that are `present` on a title, by default all that it has, are left out.
        """
        from enrich.suggest.candidates import BATCH
        from enrich.suggest.heading_model import HeadingModel, propose_headings_for
        from enrich.suggest.prediction import ProposalOptions, TitleInput, propose_batch

        place = "At this position" if self.scheme.is_tree else "In this class"
        if isinstance(self._model, HeadingModel):
            place = "With this heading"
        options, stream = ProposalOptions(limit, min_score, place), iter(titles)
        while batch := list(islice(stream, BATCH)):
            asked = [
                TitleInput(each.id, self.scheme.features(each), wording(each)) for each in batch
            ]
            if isinstance(self._model, HeadingModel):
                had = list(map(present, batch))
                proposals = propose_headings_for(self._model, asked, had, options)
            else:
                proposals = propose_batch(self._model, asked, options, self._encoder)
            yield from zip(batch, proposals, strict=True)


def load_scheme(catalog: Catalog, name: str) -> Scheme:
    """Loads "bk", "gnd" or the tree of that name. Raises NotFoundError."""
    if not means_headings(catalog, name):
        return load_class_scheme(catalog, name)
    linker = Linker(catalog.authorities, Areas(catalog.settings.config))
    return HeadingScheme(GND, names_of=lambda number: tuple(linker.authority(number).variants))


def means_headings(catalog: Catalog, name: str) -> bool:
    """Tells whether a scheme's name stands for the GND. A tree of that name comes first."""
    return name.lower() == GND and name not in catalog.trees.all()


def train(
    scheme: Scheme,
    titles: Iterable[EnrichedTitle],
    listener: Listener | None = None,
    *,
    language_model: str | None = None,
) -> Suggester:
    """Trains a suggester on the titles that have `scheme.answers`. Nothing is kept on disk."""
    listener = listener or Listener()
    encoder = _prepare(scheme, language_model, listener)
    return Suggester(scheme, _train(draw_training_set(scheme, titles), listener, encoder), encoder)


def suggester_for(
    catalog: Catalog,
    name: str,
    listener: Listener | None = None,
    *,
    language_model: str | None = None,
) -> Suggester:
    """Returns the suggester for "bk", "gnd" or a tree, trained anew only if its data has changed.

    `language_model` is a folder or a name at Hugging Face, of a model for sentence-transformers.
    """
    scheme, listener = load_scheme(catalog, name), listener or Listener()
    encoder = _prepare(scheme, language_model, listener)
    from enrich.suggest.model import Model
    from enrich.suggest.model_archive import load_model, save_model

    files = ModelFiles(catalog, scheme.name, with_language_model=encoder is not None)
    model, fingerprint = load_model(files.path) or (None, "")
    embeddings = model.embeddings if isinstance(model, Model) else None
    if encoder and not (embeddings and encoder.has_made(embeddings)):
        model, fingerprint, embeddings = None, "", None
    if model and files.is_confirmed(training_version() + fingerprint):
        return Suggester(scheme, model, encoder)
    listener.stage("Reading the classified titles", None)
    training_set = draw_training_set(scheme, catalog.titles())
    before, fingerprint = fingerprint, training_set.fingerprint()
    if model is None or before != fingerprint:
        del model  # to make room
        model = _train(training_set, listener, encoder, embeddings)
    try:
        if before != fingerprint:
            files.write(lambda file: save_model(model, fingerprint, file))
        files.confirm(training_version() + fingerprint)
    except OSError as error:
        listener.warn(f"the model cannot be kept in {files.path.parent}: {error.strerror}")
    return Suggester(scheme, model, encoder)


def _train(
    training_set: TrainingSet,
    listener: Listener,
    encoder: "LanguageModel | None",
    earlier: "Embeddings | None" = None,
) -> "Model | HeadingModel":
    from enrich.suggest.heading_model import train_heading_model
    from enrich.suggest.model import train_model

    if isinstance(training_set.scheme, HeadingScheme):
        return train_heading_model(training_set, listener)
    wordings = [example.wording for example in training_set.examples]
    embeddings = encoder.embed(wordings, earlier, listener) if encoder else None
    return train_model(training_set, listener, embeddings)


def _prepare(
    scheme: Scheme, language_model: str | None, listener: Listener
) -> "LanguageModel | None":
    """Checks that the libraries are there, and loads the language model if one is named."""
    if language_model is not None and isinstance(scheme, HeadingScheme):
        listener.warn("GND headings are proposed without the language model")
        language_model = None
    if language_model is None:
        _require("suggestions need", "suggest", "numpy", "scipy", "sklearn")
        return None
    _require("a language model needs", "language-model", "sentence_transformers")
    from enrich.suggest.language_model import LanguageModel

    return LanguageModel(language_model, listener)


def _require(who_needs: str, extra: str, *modules: str) -> None:
    for module in modules:
        if find_spec(module) is None:
            raise MissingExtraError(
                f"{who_needs} the extra `{extra}`, as {module} is not installed: "
                f"{how_to_install(extra)}"
            )
