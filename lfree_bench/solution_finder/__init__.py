"""Find every solution of an equation in a set, from the integers alone."""
