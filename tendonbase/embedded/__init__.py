"""PostgreSQL, Valkey and the service's own processes, run from one data folder. Nothing here imports Django."""


class StartupError(Exception):
    """Something cannot start. The text tells the user why and what to do."""


class FolderInUseError(StartupError):
    """Another process runs the servers of this data folder."""
