"""`--confirm`: repeat an answer by a method that shares no search, presolve or pruning with the first."""
