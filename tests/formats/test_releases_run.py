"""A moment of releases.py, so that it stays fit to run."""

import shutil
import subprocess

import pytest
import releases


@pytest.mark.slow
def test_a_few_ordinary_files_through_each_release(tmp_path):
    asking = ["git", "-C", releases.ROOT, "cat-file", "-e", releases.RELEASES[0]]
    if not shutil.which("git") or subprocess.run(asking, capture_output=True).returncode:
        pytest.skip("the releases are not in this copy's history")
    seen, failures = releases.compare(range(6), tmp_path.resolve())
    assert not failures
    assert all(seen[f"read rightly by {commit}"] for commit in releases.RELEASES)
    assert all(seen[kind] for kind in ("pickles", "plans", "certificates", "rounds"))
