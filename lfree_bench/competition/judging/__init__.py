"""From what an entrant printed to its verdict."""
