"""The members and models that plastic zones cannot take."""

from .. import codes
from ..errors import ModelError, listed
from ..model import Model
from .steel import can_yield


def reasons_not_checked(model: Model) -> dict[int, str]:
    """By the member's number."""
    reasons = {}
    for number, member in enumerate(model.members.values()):
        if model.analysis.part and member.name not in model.analysis.part:
            reasons[number] = "The member is outside the part that was analysed."
        elif not can_yield(member.section, member.material):
            reasons[number] = "The member stays elastic, because plastic zones need steel and a standard shape."
    return reasons


def require_plastic(model: Model) -> None:
    """Refuse what can be seen before the analysis."""
    members = [member for member in model.members.values() if can_yield(member.section, member.material)]
    if not members:
        raise ModelError(
            "Analysis: the method 'plastic_zone' needs a steel with a yield strength, and sections of a standard "
            f"shape. The member {listed(model.members)} lacks one of them.",
            members=model.members,
        )
    if not model.analysis.axial_deformation:
        raise ModelError(
            "Analysis: the method 'plastic_zone' needs 'axial_deformation', since fibres yield by stretching."
        )
    for member in members:
        for section in filter(None, (member.section, member.section_end)):
            if not member.tension_only and (reason := codes.reason_not_checked(section, member.material)):
                raise ModelError(
                    f"Member '{member.name}': plastic zones cannot be used. {reason}",
                    kind="slender",
                    members=[member.name],
                )
