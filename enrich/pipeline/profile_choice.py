"""Chooses a tree's profile, by trying each on the tree's files and on a sample of the titles."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from pathlib import Path

from msgspec.structs import replace

from enrich.errors import InputError
from enrich.model.thesaurus import THESAURUS
from enrich.model.title import Title
from enrich.model.tree import Placed, Tree
from enrich.pipeline.tree_settings import TreeSettings
from enrich.text import counted
from enrich.treefiles.tree_reader import parse_tree_files
from enrich.trees.builder import build_tree
from enrich.trees.entries import ParsedTree
from enrich.trees.notation import Grammar
from enrich.trees.placer import Placer
from enrich.trees.profile import Profile, load_profile, profile_names

SAMPLED_TITLES = 2000
GENERIC = "generic"

_SAMPLED_NOTATIONS = 2000
_LEAST_READ = 0.9  # of the notations, by a profile that the file does not point to
_LEAST_PLACED = 0.01  # of the titles that have something to be placed by
_LIBRARIES_TRIED = 5


@dataclass
class Candidate:
    """A profile that reads the tree."""

    profile: Profile
    read: Callable[[], Tree]
    sign: str | None  # what shows that the tree is the classification of this profile

    @cached_property
    def tree(self) -> Tree:
        return self.read()


@dataclass
class _Trial:
    candidate: Candidate
    profile: Profile
    placed: int


class ProfileChooser:
    """Reads a tree with each profile that can, and then chooses among those."""

    def __init__(
        self, paths: Sequence[Path], settings: TreeSettings, encoding: str | None = None
    ) -> None:
        self.paths, self._settings, self._encoding = paths, settings, encoding
        self._files = ", ".join(path.name for path in paths)
        for path in paths:
            if _is_pipe(path):
                raise InputError(f"{path}: a pipe can be read only once, so name its profile")
        self.candidates = self._read()

    def choose(self, titles: Sequence[Title]) -> tuple[Profile, str]:
        """Returns the best profile and the reason. Raises an InputError if none fits."""
        schemes = {s for each in self.candidates if each.sign for s in each.profile.placing.classes}
        telling = sum(
            bool(_has_marks(title) or any(one.scheme in schemes for one in title.classes))
            for title in titles
        )
        trials = self._trials(titles, self._settings)
        most = max((trial.placed for trial in trials), default=0)
        if most and most >= telling * _LEAST_PLACED:
            # A lenient profile places a few more by misreading, so a sign outweighs that.
            known = [each for each in trials if each.candidate.sign and each.placed * 2 >= most]
            best = max(known or trials, key=lambda trial: trial.placed)
            why = f"it places {best.placed:,} of {counted(len(titles), 'title')} tried"
            if others := [each for each in trials if each is not best and each.placed]:
                why += f" ({', '.join(f'{o.profile.name}: {o.placed:,}' for o in others)})"
            why = " and ".join(filter(None, (best.candidate.sign, why)))
            return replace(best.profile, chosen="by-titles"), why
        if telling:
            raise InputError(self._why_none_fits(titles, telling))
        first = self.candidates[0]
        why = first.sign or "it reads the tree's notations"
        profile = replace(self._settings.applied(first.profile), chosen="by-tree")
        return profile, f"{why}; there were no shelf marks or notations of titles to try"

    def _read(self) -> list[Candidate]:
        """The candidates, the likeliest first."""
        names = [name for name in profile_names() if name not in (GENERIC, THESAURUS)]
        found: list[Candidate] = []
        errors: list[InputError] = []
        plain: ParsedTree | None = None
        for profile in map(load_profile, [GENERIC, *names]):
            # The first reading spares a large file most of the others.
            try:
                parsed = plain or self._parse(profile)
            except InputError as error:
                errors.append(error)
                continue
            if self._may_fit(profile, parsed):
                sign = self._sign(profile, parsed)
                if not sign:
                    profile = replace(profile, label=self.paths[0].stem, mark=None)
                read = cache(partial(self._build, profile, None if plain else parsed))
                found.append(Candidate(profile, read, sign))
                plain = parsed
        if not found:
            raise errors[0]
        return sorted(found, key=lambda each: not each.sign)

    def _parse(self, profile: Profile) -> ParsedTree:
        return parse_tree_files(
            self.paths, self._settings.applied(profile), encoding=self._encoding
        )

    def _build(self, profile: Profile, parsed: ParsedTree | None) -> Tree:
        try:
            return build_tree(parsed or self._parse(profile), profile)
        except InputError:
            return Tree([])

    def _may_fit(self, profile: Profile, parsed: ParsedTree) -> bool:
        step = len(parsed.entries) // _SAMPLED_NOTATIONS + 1
        notations = [n for entry in parsed.entries[::step] if (n := entry.position.notation)]
        grammar = Grammar(profile)
        read = sum(grammar.span(notation) is not None for notation in notations)
        least = 0.5 if self._sign(profile, parsed) else _LEAST_READ
        return profile.name == GENERIC or read >= max(1, least * len(notations))

    def _sign(self, profile: Profile, parsed: ParsedTree) -> str | None:
        if profile.name == GENERIC:
            return None
        first = parsed.entries[0]
        if profile.placing.notations == ("ark",) and first.path and "record" in first.place:
            return "the file holds position records"
        name = re.compile(rf"(?<![a-z]){re.escape(profile.name)}(?![a-z])", re.IGNORECASE)
        if name.search(parsed.uri or first.position.uri or ""):
            return "the tree's URIs name it"
        if profile.label.casefold() in (parsed.label or "").casefold():
            return "the tree's label names it"
        return "the file's name points to it" if name.search(self._files) else None

    def _trials(self, titles: Sequence[Title], settings: TreeSettings) -> list[_Trial]:
        trials = [_tried(each, titles, settings) for each in self.candidates] if titles else []
        # A house classification may look like the RVK. Its titles' RVK classes must not place them.
        doubtful = [t for t in trials if t.profile.placing.classes and not t.candidate.sign]
        sure = [trial for trial in trials if not any(trial is each for each in doubtful)]
        by_marks = max((trial.placed for trial in sure), default=0)
        for trial in doubtful:
            if by_marks * 2 > len(titles) or not _has_their_classes(trial.candidate, titles):
                placing = replace(trial.candidate.profile.placing, classes=(), uri_patterns=())
                profile = replace(trial.candidate.profile, placing=placing)
                trial = _tried(Candidate(profile, trial.candidate.read, None), titles, settings)
            sure.append(trial)
        return sure

    def _why_none_fits(self, titles: Sequence[Title], telling: int) -> str:
        start = f"{self._files}: no profile fits, so nothing was changed."
        for library, _ in libraries(titles).most_common(_LIBRARIES_TRIED):
            trials = self._trials(titles, self._settings._replace(owner=library))
            if (placed := max(trial.placed for trial in trials)) > telling * _LEAST_PLACED:
                return (
                    f"{start} The copies of library {library} would place "
                    f"{counted(placed, 'title')} of those tried; if it is yours, add "
                    f"--owner {library}"
                )
        marks = [copy.mark for title in titles for copy in title.copies]
        marks += [one.text for title in titles for one in title.notations]
        marks += [one.notation for title in titles for one in title.classes]
        positions = self.candidates[0].tree.positions
        notations = [each.notation or each.label for each in positions[len(positions) // 2 :]]
        return (
            f"{start} The titles have {_examples(marks)}, and the tree has {_examples(notations)}. "
            "To load it all the same, name a profile: --tree generic=FILE"
        )


def profile_by_tree(
    paths: Sequence[Path], settings: TreeSettings, encoding: str | None
) -> tuple[Profile, str]:
    """Returns the profile that the files point to and why, or else the generic one."""
    if not any(map(_is_pipe, paths)):
        first = ProfileChooser(paths, settings, encoding).candidates[0]
        if first.sign or first.profile.name != GENERIC:
            return first.profile, first.sign or "it reads the tree's notations"
    return load_profile(GENERIC), ""


def _is_pipe(path: Path) -> bool:
    return str(path) == "-" or (path.exists() and not (path.is_file() or path.is_dir()))


def libraries(titles: Sequence[Title]) -> Counter[str]:
    """Counts the titles of each library that has a copy or a notation."""
    return Counter(
        library
        for title in titles
        for library in dict.fromkeys(
            [copy.library for copy in title.copies] + [one.library for one in title.notations]
        )
        if library
    )


def placed_only_by_marks(placer: Placer, titles: Sequence[Title]) -> int:
    """Counts the unplaced titles that their shelf marks would place."""
    return sum(
        any(isinstance(placer.locate(c.mark), Placed) for c in placer.copies_of(title) if c.mark)
        and not isinstance(placer.place(title), list)
        for title in titles
    )


def _tried(candidate: Candidate, titles: Sequence[Title], settings: TreeSettings) -> _Trial:
    profile, held = candidate.profile, libraries(titles)
    # The profile's owner is the library that it was written for, which may be another one.
    if profile.owner and not (candidate.sign and (not held or profile.owner in held)):
        profile = replace(profile, owner=None)
    profile = settings.applied(profile)
    placer = Placer(candidate.tree.positions, profile)
    placed = sum(isinstance(placer.place(title), list) for title in titles)
    if settings.shelf_marks is None and not profile.placing.shelf_marks:
        more = placed_only_by_marks(placer, titles)
        if more > placed and more * 2 >= sum(map(_has_marks, titles)):
            profile, placed = TreeSettings(shelf_marks=True).applied(profile), placed + more
    return _Trial(candidate, profile, placed)


def _has_their_classes(candidate: Candidate, titles: Sequence[Title]) -> bool:
    """Whether the tree lists most of the titles' classes of the profile's scheme."""
    schemes = candidate.profile.placing.classes
    theirs = [c.notation for t in titles for c in t.classes if c.scheme in schemes and c.notation]
    listed = {position.notation for position in candidate.tree.positions}
    return sum(notation in listed for notation in theirs) * 2 > len(theirs)


def _has_marks(title: Title) -> bool:
    return bool(title.notations) or any(copy.mark for copy in title.copies)


def _examples(texts: Sequence[str | None]) -> str:
    return ", ".join(f'"{text}"' for text in list(dict.fromkeys(filter(None, texts)))[:3])
