"""Links from one PDF to another that still work when their folder is moved.

PlutoPrint and browsers write only absolute links. So they print with a made-up base, which is then taken off.
"""

import io
import re
from collections.abc import Callable

# No such name can exist (RFC 2606), and nothing is ever asked of it.
BASE = "https://reports.invalid/"
_RELATIVE = re.compile(r"""<a\s[^>]*?href=["'](?![#"']|[a-z][a-z0-9+.-]*:)""", re.IGNORECASE)


def keeping_relative(print_page: Callable[[str], bytes], html: str) -> bytes:
    """What `print_page` makes of the page, with each relative link as it was written."""
    html, count = _RELATIVE.subn(rf"\g<0>{BASE}", html)
    pdf = print_page(html)
    return _without_base(pdf) if count else pdf


def _without_base(pdf: bytes) -> bytes:
    from pypdf import PdfWriter
    from pypdf.generic import NameObject, TextStringObject

    document = PdfWriter(clone_from=io.BytesIO(pdf))
    for page in document.pages:
        for link in page.annotations or ():
            action = link.get_object().get("/A", {})
            if (address := str(action.get("/URI", ""))).startswith(BASE):
                action[NameObject("/URI")] = TextStringObject(address.removeprefix(BASE))
    output = io.BytesIO()
    document.write(output)
    return output.getvalue()
