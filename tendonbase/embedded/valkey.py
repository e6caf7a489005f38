"""A private Valkey on loopback. It saves nothing: the database holds the jobs, and the sweeper enqueues them again."""

from urllib.parse import urlsplit

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from tendonbase.embedded.binaries import SERVER_ENVIRONMENT, valkey_server
from tendonbase.embedded.children import Child
from tendonbase.embedded.environment import DataFolder, write_private
from tendonbase.embedded.ports import HOST


class Valkey(Child):
    def __init__(self, folder: DataFolder, url: str) -> None:
        super().__init__(folder, "valkey", cwd=folder.run, env=SERVER_ENVIRONMENT)
        self.url = url

    @staticmethod
    def url_for(port: int, password: str) -> str:
        return f"redis://:{password}@{HOST}:{port}/0"

    def prepare(self) -> None:
        # In a file, because every user can read a command line.
        address, config = urlsplit(self.url), self.folder.run / "valkey.conf"
        write_private(config, f'bind {HOST}\nport {address.port}\nrequirepass {address.password}\nsave ""\n')
        self.command = [str(valkey_server()), str(config)]

    def answers(self) -> bool:
        try:
            with redis.Redis.from_url(self.url, socket_timeout=2, retry=Retry(NoBackoff(), 0)) as client:
                return bool(client.ping())
        except redis.RedisError:
            return False
