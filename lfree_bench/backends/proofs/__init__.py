"""Write the formulas and refutations that bound the size of a free subset."""
