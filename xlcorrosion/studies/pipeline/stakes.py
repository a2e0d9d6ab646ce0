"""What unread numbers could be in an in-line inspection list."""

from xlcorrosion.model.stakes import Stake, Stakes

STAKES = Stakes(
    numbers=(
        Stake("depth_share", "high", (0.03, 1), reading=True),
        Stake("depth_length", "high", (0.1, 5), "depth_length", reading=True),
        Stake("pipe_wall", "low", (0.5, 1.5), "pipe_wall", steady=True),
        Stake("pipe_wall", "low", (0.5, 1.5), "nominal_wall", steady=True),
        Stake("maop", "high", (0.6, 1.35), "maop", steady=True),
        Stake("corrosion_rate", "high", (0.01, 5)),
    ),
    alarms=("leak", "hole", "crack", "rejection"),
    explained=("feature", "identification", "comment"),
    closing=("repaired",),
)
