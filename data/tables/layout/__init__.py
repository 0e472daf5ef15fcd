"""What each column and each row of headings of a table holds."""
