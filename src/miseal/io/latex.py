"""Text and numbers as LaTeX that any engine sets, in plain ASCII and without a package."""

import math
import unicodedata

_SPECIAL = {character: f"\\{character}" for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\`{}",
    "[": "{[}",
    "]": "{]}",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "æ": r"\ae{}",
    "Æ": r"\AE{}",
}
_ACCENTS = {
    "\N{COMBINING GRAVE ACCENT}": "`",
    "\N{COMBINING ACUTE ACCENT}": "'",
    "\N{COMBINING CIRCUMFLEX ACCENT}": "^",
    "\N{COMBINING TILDE}": "~",
    "\N{COMBINING DIAERESIS}": '"',
    "\N{COMBINING RING ABOVE}": "r",
    "\N{COMBINING CARON}": "v",
    "\N{COMBINING CEDILLA}": "c",
}


def escape(text: str) -> str:
    """Users' text, kept from being read as commands.

    A character that TeX's own fonts lack is given by its code, as it is in the figures.
    """
    return "".join(map(_character, " ".join(unicodedata.normalize("NFC", text).split())))


def _character(character: str) -> str:
    if character in _SPECIAL:
        return _SPECIAL[character]
    if character.isascii() and character.isprintable():
        return character
    parts = unicodedata.normalize("NFD", character)
    if len(parts) == 2 and parts[0].isascii() and parts[0].isalpha() and parts[1] in _ACCENTS:
        return f"\\{_ACCENTS[parts[1]]}{{{parts[0]}}}"
    return rf"\textless{{}}U+{ord(character):04X}\textgreater{{}}"


def number(value: float, digits: int = 3) -> str:
    """To so many significant digits, for text or mathematics; n/a if it is not finite."""
    if not math.isfinite(value):
        return r"\mbox{n/a}"
    if value == round(value) or abs(value) >= 10 ** (digits - 1):
        body = f"{value:z,.0f}".replace(",", "{,}")
    elif abs(value) < 1e-3:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        body = rf"{mantissa}\times10^{{{int(exponent)}}}"
    else:
        body = f"{value:#.{digits}g}".rstrip(".")
    return rf"\ensuremath{{{body}}}"
