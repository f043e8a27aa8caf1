"""Task sheets, answer forms, reports and worked solutions."""
