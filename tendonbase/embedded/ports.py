"""Ports on the loopback address."""

import secrets
import socket

from tendonbase.embedded import StartupError

HOST = "127.0.0.1"

# Below the range that systems hand to outgoing connections, one of which could take a port while its server restarts.
PRIVATE_PORTS = range(15000, 32000)


def check_port(port: int) -> None:
    """Raise OSError unless a server could listen there."""
    socket.create_server((HOST, port)).close()


def reserve_port() -> socket.socket:
    """A socket that holds a free port, refusing connections, until it is closed."""
    for _ in range(200):
        holder = socket.socket()
        try:
            holder.bind((HOST, secrets.choice(PRIVATE_PORTS)))
        except OSError:
            holder.close()
        else:
            return holder
    raise StartupError(f"Found no free port on {HOST} from {PRIVATE_PORTS[0]} to {PRIVATE_PORTS[-1]}.")


def free_port(preferred: int | None = None) -> int:
    if preferred:
        try:
            check_port(preferred)
        except OSError:
            return free_port()
        return preferred
    with reserve_port() as holder:
        return holder.getsockname()[1]
