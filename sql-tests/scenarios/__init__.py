"""Tests that need more than SQL: other processes, other programs, random input."""
