"""Putting our changes into the text of the source, so that the rest stays byte for byte.

The toolkit's own writer would drop comments, and all that it could not parse.
"""

import re
from collections.abc import Collection

from .files import File

_LITERAL = rb"'[^']*'|/\*.*?\*/"
_STATEMENT = re.compile(_LITERAL + rb"|#(\d+)\s*=(?:[^';/]+|" + _LITERAL + rb"|/)*+;(?:\r?\n)?", re.DOTALL)
_REFERENCE = re.compile(rb"'[^']*'|#(\d+)")
_END_OF_DATA = re.compile(rb"ENDSEC\s*;(?:\s|/\*.*?\*/)*END-ISO-10303-21", re.DOTALL)


def spliced(source: bytes, file: File, last_id: int, touched: Collection[int]) -> bytes:
    """`file` was parsed from `source`. Since then it gained the ids above `last_id`, and lost or changed `touched`."""
    newline = b"\r\n" if b"\r\n" in source[:4096] else b"\n"
    now = {int(m[1]): m[0].rstrip() + newline for m in _STATEMENT.finditer(file.to_string().encode()) if m[1]}
    highest = 0

    def updated(statement: re.Match[bytes]) -> bytes:
        nonlocal highest
        number = int(statement[1] or 0)
        text = now.get(number, b"") if number in touched else statement[0]
        highest = max(highest, number if text else 0)
        return text

    kept = _STATEMENT.sub(updated, source)
    # Numbering on from what is kept makes a second writing give the same ids as the first.
    added = {old: highest + count for count, old in enumerate(sorted(key for key in now if key > last_id), 1)}

    def renumbered(token: re.Match[bytes]) -> bytes:
        return b"#%d" % added.get(int(token[1]), int(token[1])) if token[1] else token[0]

    *_, end = _END_OF_DATA.finditer(kept, max(0, len(kept) - 8192))
    return kept[: end.start()] + _REFERENCE.sub(renumbered, b"".join(now[old] for old in added)) + kept[end.start() :]
