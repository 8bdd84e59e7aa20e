"""From one job to its instances, their answers and their files."""
