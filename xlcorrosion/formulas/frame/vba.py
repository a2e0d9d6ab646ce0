"""Argument names as VBA can take them. Arguments are passed by position, so only the wizard shows these."""

# VBA's keywords, then the names that a wrapper's own body uses and an argument would hide.
_TAKEN = """
    abs addressof alias and any array as attribute base binary boolean byref byte byval call case cbool cbyte
    ccur cdate cdbl cdec cdecl cint circle clng clnglng clngptr close compare const csng cstr currency cvar
    cverr date debug decimal declare dim do doevents double each else elseif empty end endif enum eqv erase
    error event exit explicit false fix for friend function get global gosub goto if imp implements in input
    inputb int integer is lbound len lenb let lib like line local lock long longlong longptr loop lset me mod
    name new next not nothing null object on open option optional or paramarray preserve print private
    property pset public put raiseevent redim rem resume return rset scale seek select set sgn shared single
    spc static step stop string sub tab then to true type typeof ubound unlock until variant wend while width
    with withevents write xor
    activeworkbook application err range thisworkbook xlccall xlpy
"""
_RESERVED = frozenset(_TAKEN.split())


def vba_name(name: str) -> str:
    """The name, followed by an underscore if VBA has a use of its own for it.

    >>> vba_name("step"), vba_name("limit")
    ('step_', 'limit')
    """
    return f"{name}_" if name.lower() in _RESERVED else name
