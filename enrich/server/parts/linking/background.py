"""Computes a tree's proposals once, beside the requests, and keeps them until the next run."""

import logging
import threading
from pathlib import Path

from flask import current_app

from enrich.catalog import Catalog
from enrich.errors import EnrichError
from enrich.linking.worklist import ranked_proposals
from enrich.model.proposals import PositionProposals
from enrich.server.context import current_catalog

# A small tree is done by then, and needs no waiting page.
_WAIT_SECONDS = 2.0
_log = logging.getLogger(__name__)
_starting = threading.Lock()


class ProposalJob(threading.Thread):
    """Proposes for one tree. When it has ended, `ranked` is set unless it failed."""

    def __init__(self, path: Path, tree: str, last_run: int) -> None:
        super().__init__(daemon=True)
        self._path, self._tree, self.last_run = path, tree, last_run
        self.ranked: list[PositionProposals] | None = None
        self.problem: str | None = None

    def run(self) -> None:
        try:
            with Catalog(self._path) as catalog:
                self.ranked = ranked_proposals(catalog, self._tree)
        except EnrichError as error:
            self.problem = str(error)
        except Exception:
            _log.exception("Proposing headings for %s failed", self._tree)


def proposal_job(tree: str, *, anew: bool = False) -> ProposalJob:
    """Returns the tree's job. It starts one if there is none, or if a run has outdated it."""
    last_run = current_catalog().history.last_run()
    with _starting:
        jobs: dict[str, ProposalJob] = current_app.extensions.setdefault("enrich.linking", {})
        job = jobs.get(tree)
        if job is None or (not job.is_alive() and (anew or job.last_run != last_run)):
            job = jobs[tree] = ProposalJob(current_app.config["CATALOG_PATH"], tree, last_run)
            job.start()
    job.join(_WAIT_SECONDS)
    return job
