"""Try an .xls workbook in another process before it is opened in this one.

The reader sets memory aside by the sizes that the file states. Where those are damaged it ends the
whole process, with no exception to catch.
"""

import subprocess
import sys

from .archive import Inspection, damaged
from .files import File

NOTICE = "in an .xls workbook, an error value such as #N/A reads as a blank; .xlsx shows them"
_MOST_SECONDS = 30
_TRIAL = """
import contextlib, io, sys
sys.path[:] = sys.argv[1:]
from python_calamine import CalamineWorkbook
with contextlib.suppress(ImportError, ValueError, OSError):
    import resource
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
"""


def inspected(file: File) -> Inspection:
    """Raises `InputError` for a workbook that is damaged or too large."""
    command = [sys.executable, "-I", "-c", _TRIAL, *sys.path]
    try:
        subprocess.run(
            command, input=file.data, capture_output=True, timeout=_MOST_SECONDS, check=True
        )
    except subprocess.SubprocessError:
        raise damaged(file.name) from None
    return Inspection({}, {})
