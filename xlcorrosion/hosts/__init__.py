"""Add-ins that bring the worksheet functions to a spreadsheet program, one package for each program."""
