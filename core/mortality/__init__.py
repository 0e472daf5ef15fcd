"""Death rates by age, and what follows from them alone: life tables and years lost."""
