"""A sheet from a CSV or other delimited text file."""

import codecs
import csv
import io
import re
from collections import Counter, deque
from itertools import filterfalse, islice

from xlcorrosion.files.cut_off import is_cut_off
from xlcorrosion.files.limits import Tally
from xlcorrosion.model.place import Place
from xlcorrosion.model.questions import InputError, withhold
from xlcorrosion.model.sheet import ERROR_VALUES, Cell, Sheet, Unusable, clean_text, quote, trimmed

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp850", "cp1250", "cp1251", "mac_roman"]
_WESTERN_LETTER, _STRAY = re.compile("[À-ÿ]"), re.compile("[\udc80-\udcff]")
_ONLY_PORTUGUESE = re.compile("[\x00-\x7fáàâãçéêíóôõúüÁÀÂÃÇÉÊÍÓÔÕÚºª°²µ\xa0]*")
_DELIMITERS = "\t;|,"
_COMMA_NUMBER = re.compile(r"\s*[-+]?[\d.]+,\d+\s*+[^\s\d,]*\s*")


def read(name: str, content: bytes) -> list[Sheet]:
    text, guessed = decode(name, content)
    stated = re.match(r'"?sep=(.)"?[\r\n]', text)
    delimiter = stated[1] if stated else _delimiter(text)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    rows = {}
    number = 0
    latest: deque[list[str]] = deque(maxlen=200)
    tally, place = Tally(), Place(name)
    try:
        for number, record in enumerate(reader, start=1):
            latest.append(record)
            if any(text.count("\n") > 3 for text in record):
                raise InputError.at(
                    Place(name, row=number), "a quotation mark opens here and runs over many lines"
                )
            if (cells := trimmed([_cell(text) for text in record])) and not (stated and number == 1):
                tally.add(place, number, len(cells))
                rows[number] = cells
    except csv.Error as error:
        raise InputError.at(
            Place(name, row=number + 1), f"this line cannot be read as CSV ({error})"
        ) from error
    notes = [f"The file does not state its encoding; it was read as {guessed}."] if guessed else []
    sheet = Sheet(name, None, rows, delimiter=delimiter, notes=notes)
    if latest and not text.rstrip(" \t\x1a").endswith(("\n", "\r")):
        last = latest.pop()
        unclosed = (
            re.search(rf'(?:^|[\r\n{re.escape(delimiter)}])"[^"\r\n]*\Z', text[-1000:])
            and text.count('"') % 2
        )
        if unclosed or is_cut_off(last, latest):
            message = f"the file stops part way through its last row, at {quote(delimiter.join(last))}"
            remedy = "copy or export the file again; if it is whole, open it in Excel and save it"
            sheet.questions.append(withhold("cut-off", sheet.place(number), message, remedy))
    return [sheet]


def _cell(text: str) -> Cell:
    cell = clean_text(text)
    if cell is None:
        return None
    if cell in ERROR_VALUES:
        return Unusable.error(cell)
    if cell.startswith('="') and cell.endswith('"'):  # how exports keep Excel from reformatting a value
        return clean_text(cell[2:-1])
    return cell


def decode(name: str, content: bytes) -> tuple[str, str | None]:
    """The text, and the encoding if it had to be guessed."""
    encoding = next((encoding for mark, encoding in _MARKS if content.startswith(mark)), "utf-8-sig")
    start = content[:400]
    if encoding == "utf-8-sig" and start.count(0) > len(start) // 3:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    guessed = None
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        text, guessed = _guess(content)
    if re.search(r"[\x00-\x08]", text):
        raise InputError.at(Place(name), "the file is damaged or is not text; save it again as CSV")
    return text, guessed


def _guess(content: bytes) -> tuple[str, str]:
    """A UTF-8 file that was edited in an older program has a few stray Windows bytes among sound letters."""
    text = content.decode("utf-8-sig", errors="surrogateescape")
    if len(_WESTERN_LETTER.findall(text)) > len(_STRAY.findall(text)):
        mended = _STRAY.sub(lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252", "replace"), text)
        return mended, "UTF-8 mixed with cp1252"
    page = _code_page(content)
    return content.decode(page, errors="replace"), page


def _code_page(content: bytes) -> str:
    """Western Windows wherever that gives plausible words, since detection is unsure on a few accents."""
    from charset_normalizer import from_bytes

    western = content[:100_000].decode("cp1252", errors="replace")
    if not re.search(r"[\ufffd‡ƒˆ‰‹›¡¢£¤]|\w[‚…]\w|[À-ÿ]{4}", western):
        return "cp1252"
    for page in ("cp850", "mac_roman"):  # Excel's "CSV (MS-DOS)" and "CSV (Macintosh)"
        if _ONLY_PORTUGUESE.fullmatch(content[:100_000].decode(page)):
            return page
    best = from_bytes(content[:100_000], cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def _has_only_decimal_commas(line: str) -> bool:
    """Whether a line has another delimiter, and commas only inside numbers."""
    return bool(re.search(r"[\t;|]", line)) and not re.search(r"(?<![0-9]),|,(?![0-9])", line)


def _delimiter(text: str) -> str:
    """The delimiter that splits the most lines into the same number of cells. A comma loses a tie."""

    def lines_alike(delimiter: str) -> int:
        lines = io.StringIO(sample, newline="")
        voting = filterfalse(_has_only_decimal_commas, lines) if delimiter == "," else lines
        try:
            records = list(islice(csv.reader(voting, delimiter=delimiter), 200))
        except csv.Error:
            return 0
        # Decimal commas split lines too, but not the header, so some split line must begin with a word.
        split = [record for record in records if len(record) > 1]
        if delimiter == "," and all(_COMMA_NUMBER.fullmatch(",".join(record)) for record in split):
            return 0
        return max(Counter(map(len, split)).values(), default=0)

    sample = text[:100_000]
    return max(_DELIMITERS, key=lines_alike)
