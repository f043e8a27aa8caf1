"""What helps an author: proposing a description, trying it, and taking in a new version."""
