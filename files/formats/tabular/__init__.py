"""Tables with headers and labels: delimited text, workbooks and JSON."""
