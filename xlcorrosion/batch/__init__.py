"""Finding files, naming their reports, and taking each file from input to output."""
