"""Looking for a small instance on which an entrant fails."""
