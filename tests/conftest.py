import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def own_settings(tmp_path, monkeypatch):
    """No test reads or writes the user's settings."""
    monkeypatch.setenv("HSGUI_SETTINGS", str(tmp_path / "settings"))
    return tmp_path / "settings"


@pytest.fixture(scope="session")
def official_data():
    """The benchmark suites' own data files, which may not be redistributed."""
    folder = Path(os.environ.get("HSGUI_TEST_DATA") or Path(__file__).parents[2] / "shared" / "data")
    if not (folder / "reference_values.json").is_file():
        pytest.skip("the official benchmark data is absent; set HSGUI_TEST_DATA to its folder")
    return folder
