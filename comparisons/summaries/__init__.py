"""Results put into words and tables, once, for the terminal and any other page."""
