"""Using the desk without a browser, and running it for one."""

import html
import re
import threading
from contextlib import contextmanager

import waitress

from grader.desk.app import create_app
from grader.desk.frame.desk_state import Desk

ADDRESS = "http://127.0.0.1:8460"


def text_of(response):
    """What a page says."""
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", response.text)).split())


class Visitor:
    """A path that does not begin with a slash is inside the course. Redirects and jobs are followed."""

    def __init__(self, home, folder=None, extra_routes=None):
        self.desk = Desk(home / "desk", home / "Documents", workers=1)
        self.app = create_app(self.desk)
        self.app.config.update(TESTING=True, SERVER_NAME=ADDRESS.removeprefix("http://"))
        for rule, view in (extra_routes or {}).items():
            self.app.add_url_rule(rule, view_func=view, methods=["POST"])
        self.client = self.app.test_client()
        self.root = f"/c/{self.desk.shelf.add(folder)}/" if folder else "/"
        self.client.get(f"/?key={self.desk.key}")

    def url(self, path):
        return path if path.startswith("/") else self.root + path

    def get(self, path=""):
        return self._followed(self.client.get(self.url(path)))

    def post(self, path, back="", **fields):
        """`back` is the form's page. A file is `(io.BytesIO(content), name)`."""
        return self._followed(self.client.post(self.url(path), data={"back": self.url(back), **fields}))

    def seen(self, path=""):
        """What a form of that page would send as `seen`, if the page were opened now."""
        return re.search(r'name="seen" value="([^"]*)"', self.get(path).text)[1]

    def _followed(self, response):
        while response.status_code == 303:
            self.desk.writer.wait()
            response = self.client.get(response.location)
        return response


@contextmanager
def served(visitor):
    """The address at which a browser finds the visitor's desk."""
    app = create_app(visitor.desk)
    server = waitress.create_server(app, host="127.0.0.1", port=0)
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    try:
        yield f"http://127.0.0.1:{server.effective_port}"
    finally:
        server.task_dispatcher.shutdown()
        server.trigger.pull_trigger(lambda: server.asyncore.close_all(server._map))
        thread.join()
