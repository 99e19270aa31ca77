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

from ..errors import SHOWN_PROBLEMS, InputError
from ..explain.notices import our_fault
from ..rounds.round_file import ENDING
from ..words import capitalised
from ..writing import round_file, template
from . import pages, rendering, wording
from .forms import Form
from .intake import MOST_FILES
from .pages import choose, letters, rounds, rules
from .state import State
from .workspace import Workspace

MOST_PASTED = 20 * 2**20
MOST_FIELDS = 5_000
SECONDS_TO_WAIT = 0.6
"""Most changes are worked out within this, so that the next page shows their effect."""
STALE = "that page was out of date, so nothing was changed. This is the round as it is now"
_ASSETS = {"page.css": "text/css", "app.css": "text/css", "app.js": "text/javascript"}
_PREVIEWS = {"rule": rules.preview, "letter": letters.preview}
_DOWNLOADS: dict[str, Callable[[State], bytes]] = letters.DOWNLOADS | {
    f"round{ENDING}": lambda state: round_file.encoded(state.round),
    "template.xlsx": lambda _: template.encoded(),
}


class _Routes:
    """Every address is relative, since all are below the guard's secret folder."""

    def __init__(self, space: Workspace) -> None:
        self._space = space
        self._last: tuple[object, str] = (None, "")
        """The latest form that was acted on, and where that led."""

    def show(self, request: Request) -> Response:
        space = self._space
        with space.lock:
            name = request.path_params.get("page")
            if name is not None and name not in pages.PAGES:
                raise HTTPException(404)
            if name in pages.open_pages(space):
                return HTMLResponse(rendering.page(name, space, request.query_params))
            is_empty = not (space.round.history or space.round.inputs)
            is_first = name is None and is_empty and space.shelf.rounds()
            return RedirectResponse("rounds" if is_first else rounds.home(space), 303)

    def progress(self, _: Request) -> Response:
        run, found = self._space.runner.run, choose.compared(self._space)
        return JSONResponse({"share": run and run.share, "found": len(found.rows) if found else 0})

    def asset(self, request: Request) -> Response:
        name, environment = request.path_params["name"], rendering.environment()
        if name not in _ASSETS or environment.loader is None:
            raise HTTPException(404)
        text = environment.loader.get_source(environment, name)[0]
        return Response(text, media_type=_ASSETS[name])

    def download(self, request: Request) -> Response:
        if (name := request.path_params["name"]) not in _DOWNLOADS:
            raise HTTPException(404)
        try:
            data = _DOWNLOADS[name](self._space.state)
        except InputError as error:
            self._space.message = str(error)
            return RedirectResponse("../letters", 303)
        headers = {"content-disposition": f'attachment; filename="{name}"'}
        return Response(data, headers=headers, media_type="application/octet-stream")

    async def preview(self, request: Request) -> Response:
        if (name := request.path_params["name"]) not in _PREVIEWS:
            raise HTTPException(404)
        return PlainTextResponse(
            await run_in_threadpool(self._previewed, name, await _form(request))
        )

    def _previewed(self, name: str, form: Form) -> str:
        with self._space.lock:
            try:
                return _PREVIEWS[name](self._space, form)
            except InputError as error:
                return wording.sentence(error.problems[0])
            except (LookupError, ValueError):
                return wording.sentence("this page is out of date; load it again")

    async def act(self, request: Request) -> Response:
        if (name := request.path_params["name"]) not in pages.ACTIONS:
            raise HTTPException(404)
        target = await run_in_threadpool(self._performed, name, await _form(request))
        return RedirectResponse(f"../{target}", 303)

    def _performed(self, name: str, form: Form) -> str:
        """Gives the page to show. After a failure, its address says so, and typing is kept."""
        space, action = self._space, pages.ACTIONS[name]
        back = str(form.get("from", ""))
        back = back if back.partition("?")[0] in pages.PAGES else "files"
        failed = f"{back}{'&' if '?' in back else '?'}failed=1"
        with space.lock:
            sent = name, {key: value for key, value in form.items() if key != "files"}
            if "once" in form and sent == self._last[0]:  # A double click.
                return self._last[1]
            if form.get("revision") != space.revision and action not in pages.FROM_ANY_PAGE:
                space.message = STALE
                return failed
            try:
                target = action(space, form) or back
            except InputError as error:
                space.message = "\n".join(error.problems[:SHOWN_PROBLEMS])
                return failed
            except (LookupError, ValueError):
                space.message = STALE
                return failed
            self._last = sent, target
            space.runner.wait(SECONDS_TO_WAIT)
            return target


async def _form(request: Request) -> Form:
    # Leaving the block closes the files in which the parts were spooled, which deletes them.
    limits = {"max_files": MOST_FILES, "max_fields": MOST_FIELDS, "max_part_size": MOST_PASTED}
    async with request.form(**limits) as sent:
        form: dict[str, Any] = {k: v for k, v in sent.items() if isinstance(v, str)}
        uploads = [v for v in sent.getlist("files") if isinstance(v, UploadFile) and v.filename]
        form["files"] = [(file.filename, await file.read()) for file in uploads]
    return form


def application(space: Workspace) -> Starlette:
    own = _Routes(space)
    routes = [
        Route("/", own.show),
        Route("/progress", own.progress),
        Route("/assets/{name}", own.asset),
        Route("/download/{name}", own.download),
        Route("/preview/{name}", own.preview, methods=["POST"]),
        Route("/do/{name}", own.act, methods=["POST"]),
        Route("/{page}", own.show),
    ]
    application = Starlette(routes=routes, exception_handlers={Exception: _our_fault})
    application.router.redirect_slashes = False
    return application


def _our_fault(_: Request, error: Exception) -> Response:
    return PlainTextResponse(f"{capitalised(our_fault(error))}. Nothing is lost.", 500)
