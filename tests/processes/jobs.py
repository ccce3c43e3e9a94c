"""Work for the crew. A worker must be able to import it."""

import os

import flint

from structdsl.errors import InputError, Source, Span
from structdsl.processes.progress import pass_on, stage


def act(order):
    with stage(doing="acting", source=Source("a.sd", "one\ntwo"), span=Span(2, 1, 2, 4), remedies=("do less",)):
        if order == "stick":  # one call into FLINT, which never returns to Python
            flint.fmpz((2**521 - 1) * (2**607 - 1)).factor()
        elif order == "die":
            os._exit(1)
        elif order == "refuse":
            pass_on(["look out"])
            raise InputError.at(Span(1, 1, 1, 1), "no")
        print("chatter")
        return order
