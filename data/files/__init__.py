"""From paths, archives and uploads to bytes and text."""
