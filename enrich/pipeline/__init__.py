"""The jobs that take data the whole way: a run, a change, a conversion, an inspection.

`run.py` calls the stages of the main job in their order, and each stage is a module here.
"""
