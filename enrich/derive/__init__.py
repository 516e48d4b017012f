"""Gives titles what they lack, by concordances, other editions, place names and suggestions.

`job.derive` runs the methods, `review` works the queue, and `evaluation.evaluate` measures.
Only the suggestions need the extra `suggest`, and they import it late.
"""
