"""Speed, memory and plan quality, beside a peer in the same run: `python -m benchmarks --help`."""
