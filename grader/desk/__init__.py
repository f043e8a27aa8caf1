"""The desk: the course's operations as pages in a browser. `frame` is what all pages stand in."""
