"""Handing an assignment out: who gets which variant, and their sheets and forms."""
