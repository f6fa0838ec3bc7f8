"""The panel's longer texts, as HTML: a member's checks, a combination, the assumptions. Every input is escaped."""

import math
import re
from collections.abc import Iterable, Sequence
from html import escape

from .... import language
from ....language import tr
from ....presentation import kinds, palette
from ....presentation.colourings import usage
from ....presentation.envelope import envelope_of
from ....presentation.failure import step_remark
from ....presentation.numerals import alpha_text, fixed, significant, utilisation_text
from ....presentation.picture import OF_BUCKLING, Choice, shown_combination
from ....presentation.plates import shown_plates
from ....presentation.tables import length_source
from ....presentation.wording import check_name, figure_name, method_name, mode_kind, sentence, some
from ....solver.codes import RULES, explain
from ....solver.results import CombinationResult, MemberCheck, Results


def _symbols(text: str) -> str:
    """Our own formulas, never the user's names: what follows an underscore is an index."""
    return re.sub(r"_(\w+(?:,\w+)*)", r"<sub>\1</sub>", escape(text).replace("²", "&sup2;"))


def _paragraph(text: str) -> str:
    return f'<p style="margin:3px 0">{escape(text)}</p>' if text else ""


def _heading(text: str) -> str:
    return f'<p style="margin:3px 0"><b>{escape(text)}</b></p>'


def _bar(text: str, value: str, colour: palette.Colour) -> str:
    style = f"background:{palette.css(colour)}; color:{palette.css(palette.ink_on(colour))}"
    return (
        f'<table width="100%" cellspacing="0" cellpadding="3" style="margin-top:8px"><tr><td style="{style}">'
        f'<b>{escape(text)}</b></td><td align="right" style="{style}"><b>{escape(value)}</b></td></tr></table>'
    )


def _bullets(texts: Iterable[str]) -> str:
    rows = "".join(f"<tr><td>•</td><td>{escape(text)}</td></tr>" for text in texts)
    return f'<table cellspacing="0" cellpadding="2">{rows}</table>' if rows else ""


def assumptions_page(results: Results) -> str:
    model = results.model
    method = f"{method_name(model.analysis.method)}; {model.code.standard} ({model.code.annex})"
    return _heading(method) + (_bullets(map(sentence, results.notes)) or _paragraph(tr("Nothing was assumed.")))


def combination_page(results: Results, choice: Choice) -> str:
    result = results.combinations[shown_combination(results, choice)]
    factors = " + ".join(f"{significant(factor)} · {case}" for case, factor in result.factors.items())
    spelt_out = not results.model.combinations  # generated ones are named by their factors
    parts = [_heading(result.name), _paragraph("" if spelt_out else factors)]
    if result.status == "unstable":
        parts.append(_bar(tr("Unstable"), f"α_cr = {alpha_text(next(iter(result.alpha_cr), None))}", palette.RED))
        parts.append(_paragraph(tr("At fault: {names}", names=some(result.at_fault, 12))))
    if choice.kind == kinds.MODE and result.modes:
        number = min(choice.mode, len(result.modes))
        mode = result.modes[number - 1]
        title = tr("Buckling shape {number}: α_cr = {alpha}", number=number, alpha=alpha_text(mode.alpha))
        parts += [_heading(f"{title}. {mode_kind(mode.kind)}"), _paragraph(sentence(mode.description))]
    if result.path is not None:
        parts += [
            _heading(step_remark(result.path, result.path.limit_step)),
            _paragraph(sentence(result.path.description)),
        ]
    if result.theory:
        parts += [_heading(tr("Which theory, and why")), _paragraph(sentence(result.theory))]
    facts = []
    if result.sway.get("phi"):
        facts.append(tr("Sway imperfection φ = 1/{number}", number=fixed(1 / result.sway["phi"], 0)))
    if "amplification" in result.sway:
        facts.append(tr("Sway forces are amplified by {factor}.", factor=fixed(result.sway["amplification"], 3)))
    figures = [figure_name(results, name) for name in result.figures]
    if figures:
        facts.append(tr("Governing imperfection figure: {name}", name=figures[0]))
    if len(figures) > 1:
        facts.append(tr("Also tried: {names}", names=some(figures[1:], 12, "; ")))
    if result.limit_factor is not None:
        facts.append(tr("Highest load factor on the path: {factor}", factor=alpha_text(result.limit_factor)))
    return "".join([*parts, _bullets([*facts, *map(sentence, result.notes)])])


def member_page(results: Results, choice: Choice, index: int) -> str:
    """The checks of the chosen combination, or of the member's own worst one."""
    member = list(results.model.members.values())[index]
    envelope = results.members.get(member.name)
    worst = envelope.combination if envelope and choice.kind == kinds.UTILISATION else None
    if choice.kind in OF_BUCKLING and not choice.combination:
        worst = envelope_of(results).least_stable_for(index)
    result = results.combinations[choice.combination or worst or shown_combination(results, choice)]
    facts = [member.section.name, member.material.name, f"L = {fixed(member.length)} m"]
    if (section_class := _value(result, "class", index)) is not None:
        facts.append(tr("class {number}", number=round(section_class)))
    parts = [_heading(f"{member.name}: {result.name}"), _paragraph(", ".join(facts))]
    used = usage(results, choice.combination)
    if used.unstable[index]:
        parts.append(_bar(tr("At fault in an unstable combination"), "", palette.RED))
    if reason := used.unchecked[index]:
        parts += [_bar(tr("Not checked"), "", palette.GREY), _paragraph(reason)]
    for axis in "yz":
        if (length := _value(result, f"L_cr_{axis}", index)) is not None:
            force, source = (float(result.columns[f"{key}_{axis}"][index]) for key in ("N_cr", "mode"))
            line = (
                f"L_cr,{axis} = {fixed(length)} m, N_cr,{axis} = {significant(force, 4)} kN ({length_source(source)})"
            )
            parts.append(f'<p style="margin:0">{_symbols(line)}</p>')
    figures = [figure_name(results, name) for name in result.figures]
    checks = sorted(result.checks_of(index), key=lambda check: -check.utilisation)
    return "".join([*parts, *(_check(check, figures) for check in checks)])


def plate_page(results: Results, choice: Choice) -> str:
    """Of the chosen panel, or of the most utilised one."""
    name, plate = max(shown_plates(results, choice).items(), key=lambda item: item[1].utilisation or 0.0)
    sizes = {"a": plate.a, "b": plate.b, "t": plate.t}
    stresses = {"σ_x,1": plate.sigma_x[0], "σ_x,2": plate.sigma_x[1], "σ_z": plate.sigma_z, "τ": plate.tau}
    lines = (
        "; ".join(f"{symbol} = {significant(1000 * value)} mm" for symbol, value in sizes.items()),
        "; ".join(f"{symbol} = {fixed(value / 1000, 1)}" for symbol, value in stresses.items()) + " N/mm²",
        f"α_cr = {'; '.join(map(alpha_text, plate.alpha_cr)) or alpha_text(None)}",
    )
    parts = [_heading(f"{name}: {plate.combination}" if plate.combination else name)]
    parts += [f'<p style="margin:0">{_symbols(line)}</p>' for line in lines]
    parts.append(_paragraph(tr("Compression is positive.")))
    if plate.not_checked:
        parts += [_bar(tr("Not checked"), "", palette.GREY), _paragraph(sentence(plate.not_checked))]
    return "".join([*parts, *map(_check, plate.checks)])


def _value(result: CombinationResult, key: str, index: int) -> float | None:
    value = float(result.columns[key][index]) if key in result.columns else None
    return None if value is None or math.isnan(value) else value


def _check(check: MemberCheck, figures: Sequence[str] = ()) -> str:
    colour = palette.UTILISATION_COLOURS[palette.utilisation_band(check.utilisation)]
    rule = RULES.get(check.rule)
    title = rule.title(language.current()) if rule else check_name(check.name)
    parts = [_bar(title, utilisation_text(check.utilisation), colour), _paragraph(check.clause)]
    if rule is None:  # stored by a later release
        return "".join(parts)
    if not rule.confirmed:
        warning = tr("No published example confirms this rule: check it against the standard.")
        parts.append(f'<p style="margin:3px 0"><i>{escape(warning)}</i></p>')
    values = dict(check.values)
    if 0 < (figure := round(values.pop("figure", 0))) <= len(figures):
        parts.append(_paragraph(tr("Governing imperfection figure: {name}", name=figures[figure - 1])))
    lines = explain(check.rule, values, language.current())
    given = [_symbols(f"{line.symbol} = {line.value}".replace(" ", "\u00a0")) for line in lines if not line.formula]
    parts.append(f'<p style="margin:3px 0">{"; &nbsp;".join(given)}</p><table cellspacing="0" cellpadding="2">')
    for line in lines:
        if line.formula:
            steps = f"= {_symbols(line.formula)}<br>= {_symbols(line.numbers)} = <b>{_symbols(line.value)}</b>"
            parts.append(f'<tr><td style="white-space:nowrap">{_symbols(line.symbol)}</td><td>{steps}</td></tr>')
    return "".join([*parts, "</table>"])
