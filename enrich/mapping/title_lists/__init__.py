"""Lists of titles in CSV or a workbook: their columns, their rows and what these describe."""
