"""The Windows package's installer, and what its Start menu entries do: `python -m xlcorrosion.desktop`."""
