"""A selection as a file to send on: the briefing and the workbook."""
