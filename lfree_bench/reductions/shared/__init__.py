"""What the constructions of all sections share: labels, standard form, and the way back to the graph."""
