"""The two ways in which an analysis ends without numbers."""


class NoAnswer(Exception):
    """The quantity has no finite value (the structure is a mechanism, say), so every claim is wrong."""


class NoCheck(Exception):
    """This method cannot tell a right claim from a wrong one."""
