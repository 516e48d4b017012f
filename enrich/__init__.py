"""Give old library titles the subject headings of their place in a classification.

    from enrich import Catalog, TreeFile, run

    report = run("catalog", ["titles.mab"], [TreeFile("ark", "tree.pica3")])
    with Catalog("catalog") as catalog:
        print(catalog.title("421599901").as_json())

The names here are the public API. They are imported on first use, so the command starts quickly.
"""

from typing import TYPE_CHECKING

from enrich.errors import (
    AfterCommitError,
    BusyError,
    CatalogError,
    ConfigError,
    EditError,
    EnrichError,
    InputError,
    LossError,
    NotFoundError,
    OutputError,
    QueryError,
    RecordError,
)
from enrich.lazy import lazy_imports

if TYPE_CHECKING:
    from enrich.api import Catalog as Catalog
    from enrich.batch.job import BatchReport as BatchReport
    from enrich.batch.job import run_batch as run_batch
    from enrich.catalog.backup import backup as backup
    from enrich.delivery.draft import DeliveryReport as DeliveryReport
    from enrich.delivery.run import RemovalsError as RemovalsError
    from enrich.delivery.run import deliver as deliver
    from enrich.derive.evaluation import Evaluation as Evaluation
    from enrich.derive.evaluation import evaluate as evaluate
    from enrich.derive.run import DeriveReport as DeriveReport
    from enrich.derive.run import derive as derive
    from enrich.editing.edit import edit as edit
    from enrich.editing.operations import AddPosition as AddPosition
    from enrich.editing.operations import ChangePosition as ChangePosition
    from enrich.editing.operations import ChangeTitle as ChangeTitle
    from enrich.editing.operations import CommentOnFinding as CommentOnFinding
    from enrich.editing.operations import DecideProposals as DecideProposals
    from enrich.editing.operations import DeletePosition as DeletePosition
    from enrich.editing.operations import MergePosition as MergePosition
    from enrich.editing.operations import ProposalDecision as ProposalDecision
    from enrich.editing.operations import Undo as Undo
    from enrich.editing.preview import Outcome as Outcome
    from enrich.export import export_titles as export_titles
    from enrich.linking.run import LinkReport as LinkReport
    from enrich.linking.run import link as link
    from enrich.model.enrichment import EnrichedTitle as EnrichedTitle
    from enrich.model.enrichment import Subject as Subject
    from enrich.model.title import Title as Title
    from enrich.pipeline.convert import Conversion as Conversion
    from enrich.pipeline.convert import convert as convert
    from enrich.pipeline.listener import Listener as Listener
    from enrich.pipeline.load_trees import TreeFile as TreeFile
    from enrich.pipeline.report import Report as Report
    from enrich.pipeline.run import run as run
    from enrich.search.request import FacetEntry as FacetEntry
    from enrich.search.request import IndexEntry as IndexEntry
    from enrich.search.request import IndexPage as IndexPage
    from enrich.search.request import PositionHit as PositionHit
    from enrich.search.request import PositionResults as PositionResults
    from enrich.search.request import Results as Results
    from enrich.suggest.suggester import Suggester as Suggester
    from enrich.suggest.suggester import suggester_for as suggester_for
    from enrich.suggest.suggestion import MissingExtraError as MissingExtraError
    from enrich.suggest.suggestion import Suggestion as Suggestion
    from enrich.suggest.suggestion import TooLittleDataError as TooLittleDataError

__version__ = "0.1.0"

_MODULES = {
    "Catalog": "api",
    "EnrichedTitle": "model.enrichment",
    "Listener": "pipeline.listener",
    "Outcome": "editing.preview",
    "Report": "pipeline.report",
    "TreeFile": "pipeline.load_trees",
    "backup": "catalog.backup",
    "convert": "pipeline.convert",
    "deliver": "delivery.run",
    "DeliveryReport": "delivery.draft",
    "RemovalsError": "delivery.run",
    "derive": "derive.run",
    "edit": "editing.edit",
    "evaluate": "derive.evaluation",
    "export_titles": "export",
    "link": "linking.run",
    "LinkReport": "linking.run",
    "run": "pipeline.run",
    "run_batch": "batch.job",
    "suggester_for": "suggest.suggester",
    "AddPosition": "editing.operations",
    "ChangePosition": "editing.operations",
    "ChangeTitle": "editing.operations",
    "CommentOnFinding": "editing.operations",
    "DecideProposals": "editing.operations",
    "ProposalDecision": "editing.operations",
    "DeletePosition": "editing.operations",
    "MergePosition": "editing.operations",
    "Undo": "editing.operations",
    "Conversion": "pipeline.convert",
    "BatchReport": "batch.job",
    "DeriveReport": "derive.run",
    "Evaluation": "derive.evaluation",
    "Suggester": "suggest.suggester",
    "Suggestion": "suggest.suggestion",
    "TooLittleDataError": "suggest.suggestion",
    "MissingExtraError": "suggest.suggestion",
    "Title": "model.title",
    "Subject": "model.enrichment",
    "Results": "search.request",
    "FacetEntry": "search.request",
    "IndexPage": "search.request",
    "IndexEntry": "search.request",
    "PositionResults": "search.request",
    "PositionHit": "search.request",
}

__all__ = [
    "AfterCommitError",
    "BusyError",
    "CatalogError",
    "ConfigError",
    "EditError",
    "EnrichError",
    "InputError",
    "LossError",
    "NotFoundError",
    "OutputError",
    "QueryError",
    "RecordError",
    *_MODULES,
]
__getattr__ = lazy_imports(__name__, _MODULES)
