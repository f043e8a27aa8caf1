"""`desk`: the course in a browser."""

from contextlib import suppress

import click

from grader.cli.options import examples
from grader.cli.place import Place
from grader.cli.speech import _
from grader.cli.terminal import echo
from grader.messages import Message


@click.command(
    help=_("Open the desk: all the work of a course, in your browser."),
    epilog=examples("grader desk", "grader -C my-course desk"),
)
@click.option(
    "--port", type=click.IntRange(0, 65535), default=0, metavar="N", help=_("By default, a free one.")
)
@click.option("--no-browser", is_flag=True, help=_("Only print the address."))
@click.pass_obj
def desk(place: Place, port: int, no_browser: bool) -> None:
    import webbrowser

    from grader.desk.server import serve

    def announce(address: str) -> None:
        echo(address)
        echo(Message("The desk is at this address. To stop it, press “Quit” on any of its pages."))
        if not no_browser:
            webbrowser.open(address)

    with suppress(KeyboardInterrupt):
        serve(place.folder, port, announce)
