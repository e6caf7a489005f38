"""Mill certs and their packs."""
