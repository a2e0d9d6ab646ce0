"""The mathematics: numbers in, numbers out, with no knowledge of files, cells or reports."""
