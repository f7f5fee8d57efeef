"""The benchmark. Every figure is a ratio of two measurements from the same run."""
