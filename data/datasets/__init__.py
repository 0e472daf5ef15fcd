"""From tidy rows to checked datasets: annual tables by age, and series of dated deaths."""
