"""All that an instructor does to a course, one function a deed. The commands and the desk only call these.

Each takes the `Course` and a `Run`, and returns a typed result whose messages are not yet worded. One that
changes anything does so inside `changing`, which holds the lock and makes the backup.
"""
