"""Gives titles what they lack, by concordances, other editions, place names and suggestions.

`run.derive` runs the methods, `review` works the queue, and `evaluation.evaluate` measures. Only
the suggestions need the extra `suggest`, and they import it late.

The attribute `enrich.derive` is the public function, so write `from enrich.derive.x import y`.
"""
