"""Laboratory works of speciality 273, Railway Transport."""
