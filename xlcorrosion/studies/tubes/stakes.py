"""What unread numbers could be in a tube bundle's file."""

from xlcorrosion.model.stakes import DAMAGE, Stake, Stakes

STAKES = Stakes(
    numbers=(
        Stake("required_wall", "high", (0.1, 0.9), "nominal_wall", steady=True),
        Stake("required_wall", "high", (0.1, 0.95), "wall", steady=True),
        Stake("wall", "low", (0.08, 1.5), "wall", reading=True),
        *(Stake(key, "high", (0.01, 1), "nominal_wall", reading=True) for key in ("wall_loss", "pit_depth")),
        *(Stake(key, "high", (1, 100), reading=True) for key in ("wall_loss_share", "pit_depth_share")),
        Stake("allowed_loss", "low", (10, 90), steady=True),
        Stake("maximum_interval", "low", (180, 7500), steady=True),
    ),
    pools=True,
    alarms=DAMAGE,
)
