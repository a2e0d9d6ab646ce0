"""What the shipped workbooks are made with: declarations, their formulas' values, and the writers."""
