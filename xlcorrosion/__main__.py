"""`python -m xlcorrosion` is the `xlcorrosion` command."""

from xlcorrosion.cli import main

if __name__ == "__main__":
    main()
