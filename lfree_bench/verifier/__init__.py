"""Checks a proof folder from its files alone, sharing no code with what wrote it."""
