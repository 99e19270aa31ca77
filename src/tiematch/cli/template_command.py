"""template: a workbook to fill in."""

import os
from argparse import Namespace

from ..errors import InputError
from ..words import shown
from ..writing import template as writing
from ..writing.saving import checked_target, save
from . import console
from .console import DONE


def template(options: Namespace) -> int:
    checked_target(options.output, writing.ENDINGS, ())
    name = shown(options.output)
    if os.path.exists(options.output):
        raise InputError(f"{name}: not written, as it may be filled in; choose another name")
    save(options.output, writing.encoded())
    console.note(f"Wrote {name}. Replace its examples, and give it to allocate.")
    return DONE
