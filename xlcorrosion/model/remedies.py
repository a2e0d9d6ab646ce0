"""The remedies that many questions share, worded once so that the plan can group them."""

REVIEW = "if it has been looked into, record it as reviewed under Decisions in the site workbook"
SITE_WORKBOOK = "To get the site workbook: xlcorrosion new site FOLDER. A review's Item is in brackets."


def give(label: str, example: str = "") -> str:
    """How to supply a setting.

    >>> give("Required wall", "6 mm")
    'give "Required wall", such as 6 mm, in the file or under Assets in the site workbook'
    """
    like = f", such as {example}," if example else ""
    return f'give "{label}"{like} in the file or under Assets in the site workbook'


def means(name: str, label: str) -> str:
    """How to say what an unknown name is. The user decides, since a guess followed blindly is a misread.

    >>> print(means("Grenzwert", "Required wall"))  # doctest: +ELLIPSIS
    under Names in the site workbook, say what "Grenzwert" means: "Required wall" if it is that, or ...
    """
    return (
        f'under Names in the site workbook, say what "{name}" means: "{label}" if it is that, '
        'or "ignore" if it has no bearing'
    )
