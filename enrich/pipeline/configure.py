"""Stage 1: stores the mappings, rules and settings under which the run works."""

from pathlib import Path

from enrich.config import MAPPINGS, RULES
from enrich.mapping.mapper import mapper_for
from enrich.pipeline.inputs import PathLike
from enrich.pipeline.job import Job
from enrich.pipeline.load_records import map_anew
from enrich.rdf.terms import checked_base

# Raise it when the same records, mappings and rules come to give another result. The next run
# then maps and enriches every stored record anew.
_LOGIC_VERSION = "2"


def configure(
    job: Job, mappings: PathLike | None, rules: PathLike | None, base_uri: str | None
) -> None:
    """Stores them. If the mappings have changed, the stored records are mapped anew."""
    settings, config = job.catalog.settings, job.config
    for folder, directory in ((MAPPINGS, mappings), (RULES, rules)):
        config = config.with_copies(folder, Path(directory) if directory else None)
    mapper_for(config)  # a faulty mapping fails here, before anything is read
    settings.put_config(config)
    job.everything |= settings.put("mapped_by", _LOGIC_VERSION + config.fingerprint(MAPPINGS))
    if job.everything and job.catalog.history.last_number():
        map_anew(job)
    job.everything |= settings.put("enriched_by", config.fingerprint(RULES))
    job.everything |= settings.put("base_uri", checked_base(base_uri or settings.base_uri))
