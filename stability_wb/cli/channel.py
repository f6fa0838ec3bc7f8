"""Talking to a program that started the command, such as the workbench."""

import json
import os
import threading

PREFIX = "@stability "


def tell(**message: object) -> None:
    print(PREFIX + json.dumps(message), flush=True)


def tell_refusal(error: Exception) -> None:
    tell(refused={"message": str(error), **vars(error)})


def end_with_stdin() -> None:
    """The pipe closes however the caller ends, so no solver is left behind."""
    # On Windows, numpy and scipy cannot load while a thread waits on the standard input itself.
    pipe = os.dup(0)
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)

    def wait() -> None:
        try:
            while os.read(pipe, 4096):
                pass
        finally:
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()
