import pytest

from tests.batch.nights import in_this_process


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """Nights are run in an empty working folder, with no workers."""
    monkeypatch.chdir(tmp_path)
    in_this_process(monkeypatch)
