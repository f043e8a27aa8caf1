"""The step graph, the registry of variants, and one module a work in a folder a manual."""
