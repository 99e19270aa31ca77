"""--certificate: save the proof that no stable matching exists, and verify one."""

import json
import os
from argparse import Namespace

from ..certificates import Rejected
from ..errors import InputError
from ..explain.certificate import verified
from ..explain.impasses import aside
from ..model.explanation import Explanation
from ..model.facade import core
from ..model.market import Market
from ..reading.tables import files
from ..words import STABLE, counted
from ..writing.json_market import dumps
from ..writing.saving import checked_target, save
from . import console
from .console import DONE, NO_MATCHING


def check_target(market: Market, options: Namespace) -> None:
    if options.certificate is not None:
        others = files.paths([options.weights, *options.force, *options.forbid])
        checked_target(options.certificate, (".json",), [*core(market).origin.paths, *others])
        if os.path.realpath(options.certificate) == os.path.realpath(options.output or ""):
            raise InputError("-o and --certificate name one file; give each its own")


def save_proof(explanation: Explanation | None, options: Namespace) -> None:
    if options.certificate is None:
        return
    if explanation is None:
        console.note("Notice: there is no certificate, as no kind of matching was ruled out.")
        return
    try:
        proof = explanation.certificate()
    except InputError as error:
        console.note(f"Notice: {error}.")
        return
    save(options.certificate, f"{dumps(proof)}\n".encode())
    console.note(f"Wrote {options.certificate}.")


def check(market: Market, options: Namespace) -> int:
    file = files.load(options.certificate)
    text = files.as_utf8(file)
    try:
        proof = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(f"{file.name}: this is not JSON; give what solve wrote") from None
    try:
        needed, possible = verified(market, proof)
    except Rejected as fault:
        is_valid, said = False, f"The certificate is rejected: {fault}."
    else:
        is_valid = True
        said = "The certificate holds. " + aside(
            core(market),
            f"A {STABLE[proof['stability']]} matching would need at least "
            f"{counted(needed, 'pair')} and could have at most {possible:,}, so none exists.",
        )
    if options.json:
        console.say_json({"valid": is_valid, "text": said})
    else:
        console.say(said)
    return DONE if is_valid else NO_MATCHING
