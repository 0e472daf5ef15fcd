"""Several datasets of one place as one: the first that holds a year or a period gives it."""
