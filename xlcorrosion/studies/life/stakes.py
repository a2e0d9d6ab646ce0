"""What unread numbers could be in a table of lives."""

from xlcorrosion.model.stakes import Stake, Stakes

STAKES = Stakes(
    numbers=(
        *(Stake(key, "low", (0.02, 10), key, reading=True) for key in ("life", "hours")),
        Stake("count", None, (1, 1000)),
    ),
    pools=True,
    parted_by="Batch",
)
