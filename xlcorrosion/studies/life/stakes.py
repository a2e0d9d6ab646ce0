"""What unread numbers could be in a table of lives. Unread statuses are for `records.marks`."""

from xlcorrosion.model.stakes import Stake, Stakes
from xlcorrosion.studies.life.schema import MEASURES

_LIVES = [key for key in MEASURES if key != "strength"]

STAKES = Stakes(
    numbers=(
        *(Stake("entry", None, (0, 1), key) for key in _LIVES),
        *(Stake(key, "low", (0.02, 10), key, reading=True) for key in _LIVES),
        Stake("count", None, (1, 1000)),
    ),
    pools=True,
    parted_by="Batch",
)
