"""Runs every benchmark at its usual size, or those that are named.

python -m benchmarks [NAME…]
"""

import subprocess
import sys

NAMES = (
    *("start", "convert", "scale", "changes", "title_lists", "authorities", "trees"),
    *("search", "site", "sparql", "deriving", "suggest", "suggest_headings"),
    *("linking", "part_headings", "linking_rvk"),
)

failed = []
for name in sys.argv[1:] or NAMES:
    print(f"\n== {name}", flush=True)
    if subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=False).returncode:
        failed.append(name)
sys.exit(f"failed: {', '.join(failed)}" if failed else 0)
