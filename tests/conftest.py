import pytest


@pytest.fixture
def files(tmp_path, monkeypatch):
    """Write `name=text` as name.csv in an empty working folder, and give the names in order."""
    monkeypatch.chdir(tmp_path)

    def write(**texts):
        for name, text in texts.items():
            (tmp_path / f"{name}.csv").write_text(text, "utf-8")
        return [f"{name}.csv" for name in texts]

    return write
