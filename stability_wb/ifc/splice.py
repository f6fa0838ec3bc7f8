"""Putting our changes into the text of the source, so that the rest stays byte for byte.

The toolkit's own writer would drop comments, and all that it could not parse.
"""

import re
from collections.abc import Collection

from .files import File
from .step_text import REFERENCE, entities


def spliced(source: bytes, file: File, last_id: int, touched: Collection[int]) -> bytes:
    """`file` was parsed from `source`. Since then it gained the ids above `last_id`, and lost or changed `touched`."""
    newline = b"\r\n" if b"\r\n" in source[:4096] else b"\n"
    now = {int(entity[1]): entity[0].rstrip() + newline for entity in entities(file.to_string().encode(), "The copy")}
    pieces, position, highest = [], 0, 0
    for entity in entities(source, "The source"):
        number = int(entity[1])
        text = now.get(number, b"") if number in touched else entity[0]
        pieces += [source[position : entity.start()], text]
        position, highest = entity.end(), max(highest, number if text else 0)
    # Numbering on from what is kept makes a second writing give the same ids as the first.
    added = {old: highest + count for count, old in enumerate(sorted(key for key in now if key > last_id), 1)}

    def renumbered(token: re.Match[bytes]) -> bytes:
        return b"#%d" % added.get(int(token[1]), int(token[1])) if token[1] else token[0]

    ours = REFERENCE.sub(renumbered, b"".join(now[old] for old in added))
    return b"".join([*pieces, ours, source[position:]])
