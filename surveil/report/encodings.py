"""Fits output to a stream that is not UTF-8, such as a redirection on Windows, without changing any name."""

from ruamel.yaml import YAML
from ruamel.yaml.tokens import ScalarToken


def ascii_yaml(text: str) -> str:
    """Rewrite YAML in ASCII, with the same values. Only in double quotes does an escape stand for its letter."""
    if text.isascii():
        return text
    pieces, done = [], 0
    for token in YAML(typ="safe", pure=True).scan(text):
        written = text[token.start_mark.index : token.end_mark.index].rstrip(" \n")
        if isinstance(token, ScalarToken) and not written.isascii():
            pieces += [text[done : token.start_mark.index], _quoted(token.value)]
            done = token.start_mark.index + len(written)
    # Any other letters are in comments.
    return "".join([*pieces, text[done:]]).encode("ascii", "backslashreplace").decode()


def _quoted(value: str) -> str:
    # Python's escapes are also YAML's.
    return '"' + value.encode("unicode_escape").decode().replace('"', r"\"") + '"'
