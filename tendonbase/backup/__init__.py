"""A whole database in one file, and back. It needs no PostgreSQL program, so it crosses major versions either way."""


class BackupError(Exception):
    """A backup cannot be made or restored. The text tells the user why and what to do."""
