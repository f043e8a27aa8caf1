"""The icon: a tick on a sheet, in the blue of the reports."""

from pathlib import Path

from PIL import Image, ImageDraw

_BLUE, _GREEN, _GREY = "#17365d", "#1e8e3e", "#9fb2cc"
_SIZES = (16, 24, 32, 48, 64, 256)


def write_icon(path: Path) -> None:
    _drawn().save(path, sizes=[(size, size) for size in _SIZES])


def write_panel(path: Path) -> None:
    """The side of the installer's first and last pages, at twice its size for dense screens."""
    panel = Image.new("RGB", (328, 628), _BLUE)
    icon = _drawn().reduce(4)
    panel.paste(icon, (36, 90), icon)
    panel.save(path)


def _drawn() -> Image.Image:
    image = Image.new("RGBA", (1024, 1024))
    pen = ImageDraw.Draw(image)
    pen.rounded_rectangle((32, 32, 992, 992), radius=190, fill=_BLUE)
    pen.rounded_rectangle((224, 150, 800, 874), radius=44, fill="white")
    for y, right in ((256, 704), (366, 580)):
        pen.rounded_rectangle((320, y, right, y + 48), radius=24, fill=_GREY)
    tick = [(350, 630), (465, 745), (685, 505)]
    pen.line(tick, fill=_GREEN, width=104, joint="curve")
    for end in (tick[0], tick[-1]):
        pen.circle(end, 51, fill=_GREEN)
    return image
