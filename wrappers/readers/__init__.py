"""Functions that turn a solved OpenSees model into results.

They run in the worker and are copied into exported scripts, so they use the standard library only.
"""
