"""From dated rows to series: their periods, their gaps and their running totals."""
