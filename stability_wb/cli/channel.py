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

    def wait() -> None:
        try:
            while os.read(0, 4096):
                pass
        finally:
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()
