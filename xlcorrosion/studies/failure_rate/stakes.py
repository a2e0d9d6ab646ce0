"""What unread numbers could be in a failure record."""

from xlcorrosion.model.stakes import Stake, Stakes

STAKES = Stakes(
    numbers=(Stake("hours", "low", (0.02, 10), "hours", reading=True), Stake("failures", "high", (0, 12))),
    pools=True,
    parted_by="Installation",
)
