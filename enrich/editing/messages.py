"""Messages that the command line shows in English and the site in the visitor's language."""

from enrich.errors import EditError


class Phrase:
    def __init__(self, template: str, /, **values: object) -> None:
        self.template, self.values = template, values

    def __str__(self) -> str:
        return self.template % self.values


class Refusal(EditError):
    """`field` is the name of the operation's attribute that is at fault."""

    def __init__(self, field: str | None, template: str, /, **values: object) -> None:
        self.phrase = Phrase(template, **values)
        super().__init__(str(self.phrase), field)
