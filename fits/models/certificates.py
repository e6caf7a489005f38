"""What is derived from a mill cert."""
