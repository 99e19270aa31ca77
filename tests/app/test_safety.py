"""What the app refuses, against a server that the tests start on the loopback address."""

import base64
import http.client
import io
import json
import re
import zipfile
from pathlib import Path

import httpx
import pytest

from tiematch.app import pages

from running import run
from serving import served

SECRET = "Name,1st choice\nSecret,Soil\n"
PLAN = """version = 1
right_capacity = 1
[[tables]]
file = {}
rows = "left"
header_rows = [1]
columns = {{ Name = "name", "1st choice" = "choice 1" }}
"""


@pytest.fixture
def client(tmp_path):
    (spool := tmp_path / "spool").mkdir()
    with (
        served(tmp_path / "kept", TMPDIR=str(spool)) as address,
        httpx.Client(follow_redirects=True, trust_env=False) as own,
    ):
        own.base_url, own.address = own.get(address).url.join("."), address
        yield own
    assert not list(spool.iterdir())


def do(client, action, files=(), **form):
    revision = re.search('name="revision" value="(.*?)"', client.get("/files").text)[1]
    return client.post(f"/do/{action}", data=form | {"revision": revision}, files=files or None)


def upload(client, files):
    return do(client, "upload", [("files", item) for item in files.items()])


def test_only_its_own_browser_gets_in(client):
    assert client.base_url.host == "127.0.0.1"
    ((name, secret),) = client.cookies.items()
    for headers in (
        {"cookie": ""},
        {"cookie": f"{name}={secret[:-1]}"},
        {"host": "example.org"},
        {"host": "127.0.0.1:1"},
        {"origin": "http://example.org"},
        {"origin": "http://127.0.0.1:1"},
        {"origin": "null"},
    ):
        for path in ("/", "/?key=é", "/assets/app.js", "/progress", "/download/result.csv"):
            assert client.get(path, headers=headers).status_code == 403
        assert client.post("/do/example", headers=headers).status_code == 403
    page = client.get("/")
    assert "Start with your files" in page.text
    policy = page.headers["content-security-policy"]
    assert "default-src 'none'" in policy and "unsafe" not in policy and "*" not in policy


def test_its_cookie_is_of_no_use_to_another_program(client):
    """A browser would send it to any port of this host, but only within the secret folder."""
    entering = client.get(client.address, follow_redirects=False)
    cookie, folder = entering.headers["set-cookie"], client.base_url.path
    assert len(folder) > 12 and f"HttpOnly; Path={folder}; SameSite=strict" in cookie
    ((name, secret),) = client.cookies.items()
    assert secret not in client.address + folder
    for path in ("/", "/files", "/download/round.tiematch", f"/?key={secret}", f"/{secret}/files"):
        answer = client.get(client.base_url.join(path), headers={"cookie": f"{name}={secret}"})
        assert answer.status_code == 403 and folder not in answer.text + str(answer.headers)


def test_no_path_that_a_request_names_is_read(client, tmp_path):
    (secret := tmp_path / "secret.csv").write_text(SECRET)
    for path in ("/assets/..%2F..%2Fserver.py", "/assets/frame.html", f"/download/{secret}", "/x"):
        assert client.get(path).status_code == 404
    document = json.loads((Path(__file__).parent.parent / "formats/round-1.tiematch").read_bytes())
    for path in (str(secret), "../" * 20 + str(secret), "secret.csv", "-"):
        plan = PLAN.format(json.dumps(path))
        saved = json.dumps(document | {"plan": plan})
        for files in ({"../../plan.toml": plan}, {"round.tiematch": saved}):
            page = upload(client, files).text
            assert "which was not given" in page and "Secret" not in page
        (tmp_path / "round.tiematch").write_text(saved)
        assert "which was not given" in run("allocate", tmp_path / "round.tiematch").err


def test_large_uploads_are_refused_early(client):
    ((name, key),) = client.cookies.items()
    for header, status in (
        (("Content-Length", 2**40), 413),
        (("Transfer-Encoding", "chunked"), 411),
    ):
        connection = http.client.HTTPConnection("127.0.0.1", client.base_url.port, timeout=10)
        headers = dict([header, ("Cookie", f"{name}={key}")])
        connection.request("POST", f"{client.base_url.path}do/upload", None, headers)
        assert connection.getresponse().status == status
        connection.close()
    assert upload(client, {f"{n}.csv": "a" for n in range(30)}).status_code == 400
    assert "The app takes up to 6 files" in upload(client, {f"{n}.csv": "a" for n in range(7)}).text
    with zipfile.ZipFile(book := io.BytesIO(), "w") as archive:
        archive.writestr("xl/workbook.xml", b" " * 2**21)
        archive.infolist()[0].file_size = 2**30
    assert "unpacks to over 512 MB" in upload(client, {"book.xlsx": book.getvalue()}).text


def test_bad_forms_and_rounds_lose_nothing(client, tmp_path):
    do(client, "example")
    (path,) = (tmp_path / "kept").glob("*.tiematch")
    before = path.read_bytes()
    for action in pages.ACTIONS.keys() - {
        "new_round",
        "undo",
        "example",
        "compare",
        "drop",
        "stop",
    }:
        if action not in ("afresh", "keep_files"):
            assert do(client, action).status_code == 200, action
            assert path.read_bytes() == before, action
    for saved in ("{", '{"tiematch_round": 1}', "[" * 100_000, base64.b64encode(b"x")):
        assert "not a whole round" in upload(client, {"a.tiematch": saved}).text
    assert "upgrade" in upload(client, {"a.tiematch": '{"tiematch_round": 3}'}).text
    form = {"project:capacity:Solar%20Boat": "1", "project:minimum:Solar%20Boat": "2"}
    assert "Solar Boat: the minimum, 2, is above" in do(client, "set_seats", **form).text
    for key in (str(path), path.name, ""):
        assert "no longer there" in do(client, "delete_round", round=key).text
    assert path.read_bytes() == before


def test_another_round_is_never_saved_over(tmp_path):
    (taken := tmp_path / "a.tiematch").write_text("{}")
    (form := tmp_path / "form.csv").write_text(SECRET)
    assert "is there already" in run("app", form, "--save", taken, "--no-browser").err
    assert "use .tiematch" in run("app", "--save", form, "--no-browser").err
    assert (taken.read_text(), form.read_text()) == ("{}", SECRET)
