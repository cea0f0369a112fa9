"""The errors that are shown to a user as a message, without a traceback."""


class InputError(ValueError):
    """A file, setting or argument that cannot be used. The message names the cause."""
