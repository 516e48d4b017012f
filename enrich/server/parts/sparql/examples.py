"""The queries in sparql/examples/. Each begins with its title, as `# en: …` and `# de: …`."""

import re
from functools import cache
from typing import NamedTuple

from enrich.resources import read_config_text, resource

_TITLE = re.compile(r"^# (en|de): (.+)\n", re.MULTILINE)


class ExampleQuery(NamedTuple):
    titles: dict[str, str]  # by language
    query: str


@cache
def examples() -> list[ExampleQuery]:
    files = sorted(resource("sparql/examples").glob("*.rq"))
    texts = (read_config_text(file).replace("\r\n", "\n") for file in files)
    return [
        ExampleQuery(dict(_TITLE.findall(text)), _TITLE.sub("", text).strip()) for text in texts
    ]
