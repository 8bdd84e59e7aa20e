"""Free sets that follow from the form of the equation."""
