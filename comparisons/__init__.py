"""Ladders of models, and everything that compares them."""
