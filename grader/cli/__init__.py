"""The `grader` command. Each command imports what it needs when it runs, so that help is instant."""

import os
import sys
from pathlib import Path

import click

from grader.cli import browse, check, course, demo, doctor, marks, moodle
from grader.cli.options import Place, examples
from grader.cli.terminal import complain, tolerate_any_console
from grader.errors import GraderError


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except click.NoSuchOption as error:
            if error.option_name == "-C":
                raise click.UsageError("-C goes before the command: `grader -C DIR COMMAND`.") from None
            raise
        except GraderError as error:
            complain(str(error))
        except BrokenPipeError:
            raise
        except OSError as error:
            complain(f"{error.filename or 'A file'}: {error.strerror}. Mend that, and run the command again.")
        raise click.exceptions.Exit(1)


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=examples(
        "grader demo",
        "grader init my-course --roster students.xlsx",
        "grader -C my-course issue lr2",
        "grader -C my-course grade lr2 answers.zip",
    ),
)
@click.option(
    "-C",
    "folder",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    metavar="DIR",
    help="The course folder. By default it is sought from here upward.",
)
@click.version_option(package_name="grader")
@click.pass_context
def grader(ctx: click.Context, folder: Path | None) -> None:
    """Issue personal reliability-engineering assignments, mark the answers, and write the feedback."""
    ctx.obj = Place(folder)


for command in (
    *(demo.demo, browse.list_, browse.show, browse.solve, browse.sheet, check.check, doctor.doctor),
    *(course.init, course.issue, course.grade, marks.override, marks.extend, marks.gradebook, moodle.moodle),
):
    grader.add_command(command)


def main() -> None:
    tolerate_any_console(sys.stdout, sys.stderr)
    # The arrays are tiny: threads in the linear algebra would only compete with our own workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    grader(prog_name="grader")
