"""Differences in spelling that nobody means: spaces, invisible marks, apostrophes, look-alike letters."""

import re
import unicodedata

APOSTROPHES = "'’ʼ‘`´"

# Lone surrogates, which JSON can spell, go too: no file can hold them.
_UNSEEN = "\x00-\x08\x0e-\x1b\u00ad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ud800-\udfff\ufeff"
_INVISIBLE = re.compile(f"[{_UNSEEN}]")
_FILLED = re.compile(rf"[^\s{_UNSEEN}]")
_NO_APOSTROPHES = str.maketrans("", "", APOSTROPHES)
# Small letters, paired if either they or their capitals look the same.
_LOOK_ALIKES = str.maketrans("авеёікмнорстухѕјї", "abeeikmhopctyxsjï")
_WORD = re.compile(r"[^\W_]+")


def tidy(text: str) -> str:
    """NFC and not NFKC, which would turn 10³ into 103."""
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())


def is_blank(text: str) -> bool:
    return not text or not _FILLED.search(text)


def folded(text: str) -> str:
    """Text for comparing only: equal for what looks equal, in any letter case."""
    return tidy(text).casefold().translate(_NO_APOSTROPHES).translate(_LOOK_ALIKES)


def words(text: str) -> tuple[str, ...]:
    return tuple(_WORD.findall(folded(text)))


class Vocabulary:
    """Meanings by any of their spellings, which are given joined by `|`. Punctuation does not count."""

    def __init__(self, spellings: dict[str, str]) -> None:
        self._meanings = {
            "".join(words(spelling)): meaning
            for meaning, joined in spellings.items()
            for spelling in joined.split("|")
        }

    def meaning(self, text: str) -> str | None:
        return self._meanings.get("".join(words(text)))
