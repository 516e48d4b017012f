"""What a run may set for a tree beside its profile. The stored profile remembers it."""

from typing import Any, NamedTuple

from msgspec.structs import replace

from enrich.model.thesaurus import THESAURUS
from enrich.trees.profile import Profile, load_profile, profile_names


class TreeSettings(NamedTuple):
    """Settings that overrule a profile. None leaves one to the profile."""

    owner: str | None = None
    shelf_marks: bool | None = None
    sheet: str | None = None

    @classmethod
    def remembered(cls, stored: Profile, named: Profile | None = None) -> "TreeSettings":
        """Returns the settings that earlier runs gave for a tree, which now gets `named`."""
        if stored.given is None:
            # Format 1 did not note them. An owner that its profile lacks must have been given.
            is_given = named and named.name == stored.name and named.owner != stored.owner
            if named and is_given and named.owner:
                is_given = named.name in profile_names() and named == load_profile(named.name)
            return cls(stored.owner if is_given else None)
        values: dict[str, Any] = cls(
            stored.owner, stored.placing.shelf_marks, stored.sheet
        )._asdict()
        return cls(**{name: values[name] for name in stored.given if name in values})

    def over(self, earlier: "TreeSettings") -> "TreeSettings":
        return earlier._replace(**{name: getattr(self, name) for name in self.names()})

    def names(self) -> tuple[str, ...]:
        return tuple(name for name, value in self._asdict().items() if value is not None)

    def applied(self, profile: Profile) -> Profile:
        if profile.name == THESAURUS:
            return replace(profile, sheet=self.sheet, given=("sheet",)) if self.sheet else profile
        placing = profile.placing
        if self.shelf_marks is not None:
            placing = replace(placing, shelf_marks=self.shelf_marks)
        return replace(
            profile,
            owner=self.owner or profile.owner,
            placing=placing,
            sheet=self.sheet or profile.sheet,
            given=tuple(sorted({*self.names(), *(profile.given or ())})),
        )
