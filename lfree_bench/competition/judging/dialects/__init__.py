"""The ways in which solvers print their answers. `solver_output` names them."""
