"""The package's exception."""


class Error(Exception):
    """A request that softrender refused, with the message that the command would print."""
