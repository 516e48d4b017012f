"""CSV files and workbooks as rows and columns, whatever they hold."""
