"""A worker's reading of one file. Whatever goes wrong costs that file alone."""

from xlcorrosion.assets.loading import broken, pieces_of
from xlcorrosion.assets.splitting import Piece
from xlcorrosion.batch.packing import Packer
from xlcorrosion.batch.tasks import Read, ReadTask
from xlcorrosion.model.memory import collected_afterwards
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import Effect, refuse


def read_file(task: ReadTask) -> Read:
    """With no fingerprint where another try might end differently."""
    request = task.request
    before = None if task.mishap else request.fingerprint(task.path, task.name)
    mishap = task.mishap
    if not mishap:
        try:
            with collected_afterwards():
                pieces = pieces_of(task.path, task.name, request.overrides)
                if request.fingerprint(task.path, task.name) == before:
                    return _read(task, pieces, before)
            mishap = (
                "the file or its settings changed while being read; it may still be being copied or saved"
            )
        except Exception as error:
            mishap = fault(error)
    return _read(task, [broken(task.name, refuse("not-assessed", Place(task.name), mishap))], None)


def fault(error: Exception) -> str:
    return f"xlcorrosion failed unexpectedly ({type(error).__name__}: {error}); please report this fault"


def _read(task: ReadTask, pieces: list[Piece], fingerprint: str | None) -> Read:
    packer = Packer(whole=len(pieces) == 1)
    packed = list(map(packer.pack, pieces))
    sha256, problem = next((each.asset.sha256 for each in pieces), None), None
    if pieces and pieces[0].broken:
        questions = sorted(pieces[0].asset.questions, key=lambda each: each.effect is not Effect.REFUSE)
        problem, fingerprint = str(questions[0]), sha256 and fingerprint
    parts, own = tuple(part for part, _ in packed), tuple(each for _, each in packed)
    return Read(task.key, parts, own, sha256, fingerprint, task.request.look_digest(task.path), problem)
