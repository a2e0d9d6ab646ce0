"""One module for each kind of table: its columns, the methods it runs, its findings and its due date."""
