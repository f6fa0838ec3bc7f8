"""The STEP text of a file, checked first: on broken syntax the toolkit's parser may stop unnoticed, or crash."""

import codecs
import re
from collections.abc import Iterator

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from ..solver.errors import ModelError, listed

_COMMENT = rb"/\*.*?\*/"
_BLANK = rb"(?:\s++|" + _COMMENT + rb")*+"
_PLAIN = rb"[^'();/=]++|'[^']*+'|" + _COMMENT
_LIST = rb"\((?:" + _PLAIN + rb")*+\)"
for _ in range(7):
    _LIST = rb"\((?:" + _PLAIN + rb"|" + _LIST + rb")*+\)"
_ENTITY = re.compile(rb"#(\d{1,9})\s*+=" + _BLANK + rb"\w++\s*+" + _LIST + _BLANK + rb";(?:\r?\n)?", re.DOTALL)
REFERENCE = re.compile(rb"'[^']*'|" + _COMMENT + rb"|#(\d{1,18})", re.DOTALL)
_BETWEEN = re.compile(_BLANK, re.DOTALL)
_DATA = re.compile(rb"ENDSEC\s*;" + _BLANK + rb"DATA\s*;", re.DOTALL)
# Exporters forget to double the apostrophe of a name or an inch mark. Where only a text is lost, reading goes on.
_MERE_TEXT = re.compile(rb"#(\d{1,9})\s*=\s*IFC(?:PROPERTYSINGLEVALUE|PERSON|ORGANIZATION|POSTALADDRESS)\s*\([^\n]*\n")
_SCHEMA = re.compile(r"(FILE_SCHEMA\s*\(\s*\(\s*')([^']*)", re.IGNORECASE)
_SCHEMAS = {"IFC2X3": "IFC2X3", "IFC4X3": "IFC4X3_ADD2", "IFC4X2": "IFC4X2", "IFC4X1": "IFC4X1", "IFC4": "IFC4"}


def entities(data: bytes, name: str) -> Iterator[re.Match[bytes]]:
    """Each entity in turn, with its id as the first group. Raises ModelError."""
    start = _DATA.search(data)
    if start is None:
        raise ModelError(f"'{name}' is damaged: no DATA section follows its header.")
    position = start.end()
    while True:
        position = _BETWEEN.match(data, position).end()  # type: ignore[union-attr]
        entity = _ENTITY.match(data, position) or _MERE_TEXT.match(data, position)
        if entity is None:
            break
        position = entity.end()
        yield entity
    if not data.startswith(b"ENDSEC", position):
        line, shown = data.count(b"\n", 0, position) + 1, re.split(rb"[^ -~]", data[position : position + 50])[0]
        raise ModelError(f"'{name}' is damaged: line {line} is no complete entity ({shown.decode()}...).")


def parsable_text(data: bytes, name: str, warnings: list[str]) -> str:
    """In ASCII, under a schema name that the toolkit knows. Raises ModelError."""
    _require_frame(data, name)
    pieces, position = [], 0
    references: dict[int, list[bytes]] = {}
    for entity in entities(data, name):
        references[int(entity[1])] = [] if entity.re is _MERE_TEXT else REFERENCE.findall(data, *entity.span())[1:]
        if entity.re is _MERE_TEXT:
            stand_in = b"#%b=IFCPROPERTYSINGLEVALUE('',$,$,$);\n" % entity[1] if b"SINGLEVALUE" in entity[0] else b"\n"
            pieces += [data[position : entity.start()], stand_in]
            position = entity.end()
    _check_references(references, name, warnings)
    data = b"".join([*pieces, data[position:]]).removeprefix(codecs.BOM_UTF8).lstrip()
    try:
        text = data.decode()
    except UnicodeDecodeError:
        text = data.decode("cp1252", "replace")
    stated = _SCHEMA.search(text)
    known = stated and re.match(r"IFC(2X3|4X[123]|4(?!X))", stated[2].upper())
    if not stated or not known:
        cause = f"its schema is '{stated[2][:40]}'" if stated else "it states no schema"
        raise ModelError(f"'{name}' is not an IFC2X3, IFC4 or IFC4X3 file: {cause}.")
    text = text[: stated.start(2)] + _SCHEMAS[known[0]] + text[stated.end(2) :]
    # The standard allows only ASCII, and the parser drops the other letters that exporters write all the same.
    return text if text.isascii() else re.sub(r"[^\x00-\x7f]", _escaped, text)


def _require_frame(data: bytes, name: str) -> None:
    head = data[:65536].removeprefix(codecs.BOM_UTF8).lstrip()
    if not head:
        raise ModelError(f"'{name}' is empty.")
    if b"ISO-10303-21" not in head[:4096]:
        hint = "It does not begin with ISO-10303-21"
        if head.startswith((b"<", b"{")):
            hint = "It is XML, HTML or JSON, and only the STEP form (.ifc) is read"
        elif head.startswith(b"version https://git-lfs"):
            hint = "It is a Git LFS pointer: fetch the file itself"
        raise ModelError(f"'{name}' is not an IFC file that can be read. {hint}.")
    if b"END-ISO-10303-21" not in data[-65536:]:
        raise ModelError(f"'{name}' is truncated: it stops before END-ISO-10303-21. Export or copy it again.")


def _check_references(references: dict[int, list[bytes]], name: str, warnings: list[str]) -> None:
    ids = list(references)
    row = {number: index for index, number in enumerate(ids)}
    pairs = [(index, int(found)) for index, used in enumerate(references.values()) for found in used if found]
    if missing := dict.fromkeys(f"#{used}" for _, used in pairs if used not in row):
        warnings.append(
            f"Warning: the file refers to entities that it lacks ({listed(missing)}), so members may be missing or "
            "misplaced."
        )
    users, used = np.array([(user, row[used]) for user, used in pairs if used in row], int).reshape(-1, 2).T
    if len(users):
        graph = coo_matrix((np.ones(len(users)), (users, used)), (len(ids),) * 2)
        ring = connected_components(graph, connection="strong")[1]
        if len(circular := users[ring[users] == ring[used]]):
            raise ModelError(f"'{name}' is damaged: the entity #{ids[circular[0]]} is defined by way of itself.")


def _escaped(letter: re.Match[str]) -> str:
    code = ord(letter[0])
    return f"\\X2\\{code:04X}\\X0\\" if code < 0x10000 else f"\\X4\\{code:08X}\\X0\\"
