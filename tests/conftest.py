import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def field_data():
    """The folder of public field data, whose licences do not let it ship with the project."""
    folder = os.environ.get("XLCORROSION_FIELD_DATA")
    if not folder:
        pytest.skip("XLCORROSION_FIELD_DATA does not name a folder of field data")
    return Path(folder)
