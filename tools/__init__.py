"""Scripts for maintainers; not part of the installed product."""
