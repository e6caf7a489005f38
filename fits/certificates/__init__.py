"""Mill certs: taking them in, judging them, and keeping what follows from them current."""
