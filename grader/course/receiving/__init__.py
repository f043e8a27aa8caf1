"""Taking files in: whose each is, when it came, and whether it is an attempt."""
