"""The content: a folder a manual, a module an assignment, and the registry of their variants."""
