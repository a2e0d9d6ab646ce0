"""What unread numbers could be in a thickness survey."""

from xlcorrosion.model.stakes import DAMAGE, Stake, Stakes

STAKES = Stakes(
    numbers=(
        # A column that is mostly above the wall is the nominal or an earlier one, and no limit.
        Stake("required_wall", "high", (0.05, 0.95), "wall", steady=True),
        Stake("required_wall", "high", (0.05, 0.95), "nominal_wall", steady=True),
        Stake("wall", "low", (0.08, 2), "wall", reading=True),
        Stake("pit_depth", "high", (0.03, 1), "wall", reading=True),
        Stake("maximum_interval", "low", (180, 7500), steady=True),
    ),
    alarms=DAMAGE,
    closing=("replaced", "replaced_on", "repaired"),
)
