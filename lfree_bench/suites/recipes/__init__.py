"""From a recipe's TOML to the list of jobs that it asks for."""
