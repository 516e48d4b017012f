import subprocess
import sys

import pytest

FUNCTION, SUBPACKAGE = "from enrich import derive", "from enrich.derive.review import review"


@pytest.mark.parametrize("imports", [(FUNCTION, SUBPACKAGE), (SUBPACKAGE, FUNCTION)])
def test_the_subpackage_does_not_hide_the_function(imports):
    lines = [
        *imports,
        "import enrich",
        "from enrich.derive.run import derive as function",
        "print(derive is function, enrich.derive is function)",
    ]
    done = subprocess.run([sys.executable, "-c", "\n".join(lines)], capture_output=True, text=True)
    assert done.stdout.split() == ["True", "True"], done.stderr
