"""The solver's English sentences in another language."""


def translated(sentence: str, language: str) -> str:
    return sentence
