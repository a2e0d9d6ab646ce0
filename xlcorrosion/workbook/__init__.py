"""Files to settings and typed tables, each value keeping the address of its cell."""
