"""Refusals that have no code of their own yet."""

from xlcorrosion.model.place import Place, column_letters
from xlcorrosion.model.questions import BadValue, Effect, InputError, Question

__all__ = ["BadValue", "InputError", "Place", "Problem", "column_letters"]


class Problem(Question):
    place: Place

    def __init__(self, place: Place, message: str) -> None:
        super().__init__("input", Effect.REFUSE, place, message)
