"""Who takes part: entrant files, and the programs that they name."""
