"""What we add to a file carries our owner history, so that it can be found and taken out again."""

from .files import Entity, File, instances, optional

APPLICATION = "stability_wb"
# Entities that only point at others, and so are not reached from what they describe.
_DESCRIPTIONS = ("IfcMaterialProperties", "IfcProfileProperties")


def is_ours(entity: Entity) -> bool:
    application = optional(entity.OwnerHistory, "OwningApplication")
    return application is not None and application.ApplicationIdentifier == APPLICATION


def our_roots(file: File) -> list[Entity]:
    applications = [a for a in instances(file, "IfcApplication") if a.ApplicationIdentifier == APPLICATION]
    histories = {history for application in applications for history in file.get_inverse(application)}
    return [root for history in histories for root in file.get_inverse(history) if root.is_a("IfcRoot")]


def remove_with_parts(file: File, tops: list[Entity]) -> set[int]:
    """Remove `tops`, and whatever nothing else uses then. Returns their ids, and those of what referred to them."""
    doomed = {entity.id(): entity for entity in tops}
    # An entity is removed only after all that refer to it, so that no reference has to be unpicked.
    order = sorted(doomed.values(), key=lambda entity: (not entity.is_a("IfcRelationship"), -entity.id()))
    users: dict[int, set[int]] = {}
    for entity in order:
        for part in {part.id(): part for part in file.traverse(entity, 1)[1:]}.values():
            key = part.id()
            if not key or key in doomed or part.is_a("IfcRoot") or part.is_a("IfcRepresentationContext"):
                continue
            if key not in users:
                users[key] = {user.id() for user in file.get_inverse(part) if not _describes(user, part)}
            users[key].discard(entity.id())
            if not users[key]:
                descriptions = [u for u in file.get_inverse(part) if _describes(u, part) and u.id() not in doomed]
                order += [*descriptions, part]
                doomed |= {gone.id(): gone for gone in (*descriptions, part)}
    touched = set(doomed) | {user.id() for top in tops for user in file.get_inverse(top)}
    for entity in order:
        file.remove(entity)
    return touched


def _describes(user: Entity, part: Entity) -> bool:
    return (part.is_a("IfcMaterial") or part.is_a("IfcProfileDef")) and any(map(user.is_a, _DESCRIPTIONS))
