"""The pictures of a result, by the words that documents store."""

UTILISATION, MODE, DEFORMED, FORCES, REACTIONS = "Utilisation", "BucklingShape", "DeformedShape", "Forces", "Reactions"
IMPERFECTIONS, ALPHA, LENGTH_Y, LENGTH_Z = "Imperfections", "CriticalFactor", "BucklingLengthY", "BucklingLengthZ"
PATH, PLATE = "LoadPath", "PlateBuckling"
KINDS = (UTILISATION, MODE, DEFORMED, FORCES, REACTIONS, IMPERFECTIONS, ALPHA, LENGTH_Y, LENGTH_Z, PATH, PLATE)
PATH_METHODS = ("large_displacement", "plastic_zone")
