"""From requests to pages, actions and downloads. These routes are not a public interface."""

from collections.abc import Callable
from typing import Any

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import UploadFile
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import (
    HTMLResponse,
    JSONResponse,
    PlainTextResponse,
    RedirectResponse,
    Response,
)
from starlette.routing import Route

from ..errors import InputError
from ..explain.notices import our_fault
from ..report.page import page as report
from ..rounds.round_file import ENDING
from ..words import capitalised
from ..writing import results, round_file
from ..writing.write import matching_bytes
from . import pages
from .actions import ACTIONS, Form
from .intake import MOST_FILES
from .workspace import Step, Workspace

MOST_PASTED = 20 * 2**20
_ASSETS = {"page.css": "text/css", "app.css": "text/css", "app.js": "text/javascript"}
_DOWNLOADS: dict[str, Callable[[Step], bytes]] = {
    "result.xlsx": lambda step: matching_bytes(step.matching, ".xlsx"),
    "result.csv": lambda step: matching_bytes(step.matching, ".csv"),
    "result.html": lambda step: report(step.matching, None).encode(),
    "letters.csv": lambda step: results.as_letters(step.matching, ".csv"),
    f"round{ENDING}": lambda step: round_file.encoded(step.saved),
}


def application(space: Workspace) -> Starlette:
    def show(request: Request) -> Response:
        with space.lock:
            allowed = pages.open_pages(space)
            name = request.path_params.get("page", "adjust" if space.step else "files")
            if name not in allowed:
                return (
                    RedirectResponse(f"/{allowed[-1]}", 303) if name in pages.PAGES else _missing()
                )
            return HTMLResponse(pages.page(name, space, request.query_params))

    def progress(_: Request) -> Response:
        run = space.run
        return JSONResponse({"share": run and run.share, "found": len(space.found)})

    def asset(request: Request) -> Response:
        name, environment = request.path_params["name"], pages.environment()
        if name not in _ASSETS or environment.loader is None:
            return _missing()
        return Response(
            environment.loader.get_source(environment, name)[0], media_type=_ASSETS[name]
        )

    def download(request: Request) -> Response:
        name, step = request.path_params["name"], space.step
        if name not in _DOWNLOADS or step is None:
            return _missing()
        with space.lock:
            try:
                data = _DOWNLOADS[name](step)
            except InputError as error:
                space.message = capitalised(str(error))
                return RedirectResponse("/finish", 303)
        headers = {"content-disposition": f'attachment; filename="{name}"'}
        return Response(data, headers=headers, media_type="application/octet-stream")

    def perform(name: str, form: Form) -> Response:
        back = form.get("from") if form.get("from") in pages.PAGES else "files"
        with space.lock:
            try:
                return RedirectResponse(ACTIONS[name](space, form) or f"/{back}", 303)
            except InputError as error:
                space.message = str(error) if error.problems[1:] else _sentence(str(error))
            except (LookupError, ValueError):
                return PlainTextResponse("That form is out of date. Go back and reload.", 400)
        return RedirectResponse(f"/{back}", 303)

    async def act(request: Request) -> Response:
        if (name := request.path_params["name"]) not in ACTIONS:
            return _missing()
        # Leaving the block closes the files in which the parts were spooled, which deletes them.
        async with request.form(max_files=MOST_FILES, max_part_size=MOST_PASTED) as sent:
            form: dict[str, Any] = {k: v for k, v in sent.items() if isinstance(v, str)}
            uploads = [v for v in sent.getlist("files") if isinstance(v, UploadFile) and v.filename]
            form["files"] = [(file.filename, await file.read()) for file in uploads]
        return await run_in_threadpool(perform, name, form)

    routes = [
        Route("/", show),
        Route("/progress", progress),
        Route("/assets/{name}", asset),
        Route("/download/{name}", download),
        Route("/do/{name}", act, methods=["POST"]),
        Route("/{page}", show),
    ]
    return Starlette(routes=routes, exception_handlers={Exception: _our_fault})


def _sentence(text: str) -> str:
    """One that opens with a file's name keeps that name's case."""
    return (text if "." in text.partition(" ")[0] else capitalised(text)) + "."


def _missing() -> Response:
    raise HTTPException(404)


def _our_fault(_: Request, error: Exception) -> Response:
    return PlainTextResponse(f"{capitalised(our_fault(error))}. Nothing is lost: go back.", 500)
