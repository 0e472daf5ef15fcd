"""The WHO Mortality Database."""
