"""Speed and memory against their targets: `python -m tools.benchmark [PART]...`."""
