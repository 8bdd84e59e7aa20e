"""Sizes at which a family keeps a solver busy for a chosen time."""
