"""The time that it takes to mark one paper, against the last release: `python -m benchmarks.wrong_papers`."""
