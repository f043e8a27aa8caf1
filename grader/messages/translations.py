"""The gettext catalogues: a folder a language, and in it a `.po` file a package."""

import gettext
import io
from functools import cache
from pathlib import Path

FOLDER = Path(__file__).parent
PLURAL_FORMS = (
    "nplurals=3; plural=(n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2);"
)


@cache
def translations(language: str) -> gettext.NullTranslations:
    """Compiled in memory, so that no build step stands between a `.po` file and the program."""
    if language == "en":
        return gettext.NullTranslations()
    import polib

    catalogue = polib.POFile()
    catalogue.metadata = {"Content-Type": "text/plain; charset=utf-8", "Plural-Forms": PLURAL_FORMS}
    for path in sorted((FOLDER / language).glob("*.po")):
        catalogue.extend(polib.pofile(str(path), encoding="utf-8"))
    return gettext.GNUTranslations(io.BytesIO(catalogue.to_binary()))
