"""Competitions: who takes part, running them, and judging what they print.

Stored competitions and users' entrant files name the module `own_entrant`, so it must stay here.
"""
