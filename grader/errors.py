"""The one error that users see."""


class GraderError(Exception):
    """Input that cannot be used. The message names the place, the cause and the remedy."""
