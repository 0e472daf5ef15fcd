"""What was understood of some files, for people to check and correct."""
