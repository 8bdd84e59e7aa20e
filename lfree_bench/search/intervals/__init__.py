"""Optima and counts on an interval, where the equation is translation-invariant."""
