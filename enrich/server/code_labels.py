"""The words for codes that the catalog stores. Templates find each table under `words`."""

from flask_babel import lazy_gettext as _

REASONS = {
    "no-mark": _("No shelf mark or notation"),
    "unreadable-mark": _("Unreadable shelf mark"),
    "gap": _("Gap in the tree"),
    "not-linked": _("Position not linked"),
}
FINDINGS = {
    "overlap": _("Ranges cross"),
    "inverted": _("Range ends before it starts"),
    "outside-parent": _("Outside its parent"),
    "cycle": _("Parents loop"),
    "orphan": _("Parent is missing"),
    "duplicate": _("Notation entered twice"),
    "unparsed": _("Unreadable notation"),
    "check-digit": _("GND number with a wrong check digit"),
    "prefix-doubtful": _("Doubtful place by prefix"),
    "synthetic": _("Created as a parent"),
    "same-label": _("Siblings with one label"),
    "unnamed": _("No label"),
    "edit-conflict": _("An edit and the file disagree"),
}
KINDS = {
    "subject": _("Topic"),
    "place": _("Geographic name"),
    "person": _("Person"),
    "body": _("Corporate body"),
    "event": _("Event"),
    "work": _("Work"),
    "form": _("Form"),
    "time": _("Period"),
}
METHODS = {
    "concordance": _("By a concordance"),
    "pooling": _("From another edition"),
    "suggestion": _("Suggested by a program"),
    "inference": _("Inferred"),
}
DERIVED = {
    "heading": _("Heading"),
    "class": _("Class"),
    "position": _("Position"),
    "area": _("Area"),
}
# The plain properties of a title that its page lists, in this order.
PROPERTIES = {
    "other_title": _("Other titles"),
    "edition": _("Edition"),
    "volume": _("Volume"),
    "extent": _("Extent"),
    "series": _("Series"),
    "language": _("Language"),
    "isbn": "ISBN",
    "issn": "ISSN",
    "zdb": "ZDB",
    "oclc": "OCLC",
    "keyword": _("Other keywords"),
}
OPERATORS = {"and": _("and"), "or": _("or"), "not": _("but not")}
SORTS = {
    "relevance": _("best first"),
    "year": _("oldest first"),
    "newest": _("newest first"),
    "title": _("by title"),
    "author": _("by author"),
}
FACETS = {
    "copies": _("Copies"),
    "area": _("Area"),
    "subject_area": _("Subject area"),
    "heading": _("Heading"),
    "year": _("Published"),
    "language": _("Language"),
    "library": _("Holding library"),
    "source": _("Source of the subjects"),
}
# The keys of both searches, and their string indexes. One that is not here shows as it is typed.
KEYS = {
    "all": _("Everything"),
    "title": _("Title words"),
    "author": _("Author"),
    "person": _("Person"),
    "body": _("Corporate body"),
    "subject": _("Heading"),
    "heading": _("Heading"),
    "label": _("Label"),
    "year": _("Year"),
    "publisher": _("Publisher"),
    "place": _("Place of publication"),
    "area": _("Area"),
    "series": _("Series"),
    "lang": _("Language"),
    "form": _("Form"),
    "id": _("Identifier"),
    "mark": _("Shelf mark"),
    "notation": _("Notation or shelf mark"),
    **{key: key.upper() for key in ("bk", "gnd", "isbn", "ismn", "isrn", "issn", "url", "zdb")},
}
INDEXES = KEYS | {"title": _("Titles"), "notation": _("Notation or range")}
