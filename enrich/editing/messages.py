"""Messages that the command line shows in English and the site in the visitor's language."""

from enrich.errors import EditError


class Message:
    """An English template with its values, to be translated when it is shown."""

    def __init__(self, template: str, /, **values: object) -> None:
        self.template, self.values = template, values

    def __str__(self) -> str:
        return self.template % self.values


class EditRefusedError(EditError):
    """A refused edit, with a message that can be translated.

    `field` is the name of the operation's attribute that is at fault.
    """

    def __init__(self, field: str | None, template: str, /, **values: object) -> None:
        self.translatable = Message(template, **values)
        super().__init__(str(self.translatable), field)
