"""The Windows installer and portable ZIP, built on Linux. See `docs/releasing.md`."""
