"""The direct connection, through the web service that Moodle's mobile app uses."""
