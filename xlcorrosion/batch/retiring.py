"""Taking out of the plan what has gone for good. The records go when nothing feeds them any more."""

import os
from dataclasses import replace

from xlcorrosion.assets.identity import plain
from xlcorrosion.batch.state import State
from xlcorrosion.batch.tidying import without_copy


def retire(name: str, state: State) -> tuple[bool, str, set[str]]:
    """Forget a file that has gone, the assets that a register no longer lists, or one such by its tag.

    Returns whether it was done, what to say, and the files that are still of the same assets.
    """
    named = [each for each in state.inputs.values() if each.name in (name, name.replace("\\", "/"))]
    done, tagged = set(), False
    for file in named or list(state.inputs.values()):
        gone = not os.path.lexists(state.locate(file.path))
        meant = [part for part in file.parts if named or plain(name) == plain(part.identity.tag)]
        tagged |= bool(meant)
        kept = tuple(part for part in file.parts if part not in meant or not (gone or part.dropped))
        if len(kept) < len(file.parts) or (named and gone):
            done.add(file.path)
            state.inputs[file.path] = replace(file, parts=kept)
            if gone and not kept:
                without_copy(state.inputs.pop(file.path), state.out)
    if not done:
        why = (
            "its file is still there; move that away first"
            if named or tagged
            else "no such file or tag is in the plan"
        )
        return False, f"{name} was not retired: {why}.", set()
    fellows = {key for each in state.records.values() if done.intersection(each.files) for key in each.files}
    return (
        True,
        f"Retired {name}, and removed the reports that rested on it.",
        (fellows - done) & state.inputs.keys(),
    )
