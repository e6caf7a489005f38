import logging
import time
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand
from django.db import DatabaseError, InterfaceError, connection

from fits import jobs
from fits.populations.staleness import Watcher

logger = logging.getLogger(__name__)
PAUSE_S = 1.0


class Command(BaseCommand):
    help = "Keep sending workers the jobs that are waiting or whose lease ran out, and marking stale results."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--heartbeat", type=Path, help="A file to touch after each round, for a health check.")

    def handle(self, *args: Any, heartbeat: Path | None, **options: Any) -> None:
        watcher = Watcher()
        while True:
            try:
                jobs.sweep()
                watcher.look()
            except (DatabaseError, InterfaceError) as error:
                logger.warning("The database did not answer: %s", error)
                connection.close()
            else:
                if heartbeat:
                    heartbeat.touch()
            time.sleep(PAUSE_S)
