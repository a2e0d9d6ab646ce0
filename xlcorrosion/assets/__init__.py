"""Documents to assets, and assets to their verdicts."""
