"""Counts the added headings and classes that titles lose, and warns of or refuses a large loss."""

from enrich.errors import ConfigError, LossError
from enrich.mapping.names import name_key
from enrich.model.enrichment import RECORD, Enrichment, Subject
from enrich.model.title import Reference
from enrich.pipeline.job import Job
from enrich.text import counted

_WARNING_PERCENT = 10


def count_losses(job: Job, before: Enrichment, after: Enrichment) -> None:
    """Adds to the report what one title was given before, and now has from no source."""
    concepts = {each.concept for each in after.subjects if each.concept}
    for subject in before.subjects:
        if subject.source == RECORD or subject.concept in concepts:
            continue
        if not any(_is_successor(job, subject, each) for each in after.subjects):
            job.report.headings_lost += 1
            job.derived_lost += bool(subject.derivation)
    classes = {(each.scheme, each.notation) for each in after.classes}
    ppns = {each.ppn for each in after.classes if each.ppn}
    for entry in before.classes:
        is_kept = (entry.scheme, entry.notation) in classes or entry.ppn in ppns
        if entry.source != RECORD and not is_kept:
            job.report.classes_lost += 1
            job.derived_lost += bool(entry.derivation)


def _is_successor(job: Job, old: Subject, new: Subject) -> bool:
    """Whether it is the same heading after a redirect, or with a number that one of them lacks."""
    if old.gnd and new.gnd:
        return job.linker.link(Reference(gnd=old.gnd), False).concept == new.concept
    if old.ppn and old.ppn == new.ppn:
        return True
    names = [new.label]
    if new.concept:
        concept = job.linker.concept(new.concept)
        names += [*concept.names, *concept.variants]
    return bool(old.label) and name_key(old.label or "") in map(name_key, filter(None, names))


def check_max_loss(percent: float | None) -> None:
    """Raises a ConfigError unless the limit is a percentage."""
    if percent is not None and not 0 <= percent <= 100:
        raise ConfigError(f"the loss to allow is a percentage from 0 to 100, not {percent:g}")


def judge_losses(job: Job, max_loss: float | None = None) -> None:
    """Raises a LossError past `max_loss` percent, and warns past a tenth."""
    report = job.report
    lost = report.headings_lost + report.classes_lost
    # Derived data is not tallied, so only its lost part is known.
    had = job.added_before + job.derived_lost
    if not lost:
        return
    headings = counted(report.headings_lost, "heading")
    classes = counted(report.classes_lost, "class", "classes")
    loss = f"{headings} and {classes}, {lost / had:.1%} of the {had:,} that were added"
    if max_loss is not None and 100 * lost > max_loss * had:
        raise LossError(
            f"titles would lose {loss}; --max-loss allows {max_loss:g}%, so nothing was changed"
        )
    if 100 * lost > _WARNING_PERCENT * had:
        job.listener.warn(f"titles {'would lose' if report.dry_run else 'lose'} {loss}")
