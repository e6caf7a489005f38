"""Published values beside those of the methods that the service uses. `manage.py validation` writes them up."""
