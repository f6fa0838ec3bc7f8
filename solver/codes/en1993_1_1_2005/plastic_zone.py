"""The proof by a geometrically and materially nonlinear analysis with imperfections."""

from ..check import Rule

LIMIT_LOAD = Rule(
    "ec3-2005.limit-load",
    "EN 1993-1-1, 5.2.2(7)a and 5.4.3",
    "Limit load by plastic zones",
    "Traglast nach der Fließzonentheorie",
    ("utilisation = {gamma_M} / {alpha_u}",),
    confirmed=False,
)
LOAD_REACHED = Rule(
    "ec3-2005.load-reached",
    "EN 1993-1-1, 5.2.2(7)a and 5.4.3",
    "Load carried by plastic zones; the limit load was not found",
    "Nach der Fließzonentheorie getragene Last; die Traglast wurde nicht gefunden",
    ("utilisation = {gamma_M} / {alpha}",),
    confirmed=False,
)
SECTION_LIMIT = Rule(
    "ec3-2005.section-limit",
    "EN 1993-1-1, 5.6 and 6.2",
    "Load at which the section's class or its shear sets a limit",
    "Last, bei der Querschnittsklasse oder Schub die Tragfähigkeit begrenzen",
    ("utilisation = {gamma_M} / {alpha_s}",),
    confirmed=False,
)
CRITICAL_LOAD = Rule(
    "ec3-2005.critical-load",
    "EN 1993-1-1, 5.2.1",
    "Elastic critical load, where the path rises above it",
    "Verzweigungslast, wenn der Pfad über sie hinaus steigt",
    ("utilisation = {gamma_M} / {alpha_cr}",),
    confirmed=False,
)
PART = Rule(
    "ec3-2005.part",
    "Merchant-Rankine",
    "Limit load of a part, with the give of what holds it",
    "Traglast eines Teilsystems mit der Nachgiebigkeit seiner Halterungen",
    ("utilisation = {gamma_M} · (1 / {alpha_u} + 1 / {alpha_cr} − 1 / {alpha_cr_part})",),
    confirmed=False,
)

RULES = (LIMIT_LOAD, LOAD_REACHED, SECTION_LIMIT, CRITICAL_LOAD, PART)
