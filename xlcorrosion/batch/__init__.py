"""Finding files, redoing those that changed, in parallel, and keeping the maintenance plan up to date."""
