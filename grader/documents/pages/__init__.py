"""One module a kind of page. Each fills a template of `templates/`."""
