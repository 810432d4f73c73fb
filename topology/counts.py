"""The numbers of sheets and of components."""

from ..construction.fields import Field, field_type
from ..eigensteps.polytope import Polytope, check_polytope, of_one_polytope
from .tiles import generic_tiles, loose_tiles, zones


@of_one_polytope
def count_sheets(polytope: Polytope) -> int:
    """The number of copies of the polytope that make up the space of real frames, up to a rotation or reflection.

    It is the number of real Gram matrices that have the eigensteps of one interior table.

    Parameters
    ----------
    polytope
        The polytope of eigensteps. With an initial spectrum, only the rotations that keep the initial operator count.

    Returns
    -------
    int
        A power of 2.

    See Also
    --------
    count_components : How many components the sheets form once they are glued.

    Notes
    -----
    Each tile of an interior table that reaches neither its first row nor its last carries a sign. The sheets are the
    ways to choose those signs.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.count_sheets(fs.Polytope.untf(3, 5))
    64
    """
    check_polytope(polytope)
    return 2 ** len(loose_tiles(generic_tiles(polytope), up_to_rotation=True))


@of_one_polytope
def count_components(polytope: Polytope, *, field: Field = "real", up_to_rotation: bool = True) -> int:
    """The exact number of connected components of the space of frames.

    Parameters
    ----------
    polytope
        The polytope of eigensteps. With an initial spectrum, the vectors are added to one fixed operator.
    field
        "real" or "complex". The complex space is always connected.
    up_to_rotation
        Whether frames that differ by a rotation or reflection count as one, as their Gram matrices do.

    Returns
    -------
    int
        A power of 2.

    See Also
    --------
    frame_path : A path between two frames of one component.

    Notes
    -----
    Sheets are glued where an interlacing inequality is tight. What survives is one sign for each zone, which is a set
    of entries that such inequalities join. The manual's page on the shape of the space gives the argument.

    References
    ----------
    Cahill, Mixon and Strawn, "Connectivity and irreducibility of algebraic varieties of finite unit norm tight
    frames", arXiv:1311.4748, for the case of unit norm tight frames.

    Examples
    --------
    >>> import framespace as fs
    >>> fs.count_components(fs.Polytope.untf(3, 5)), fs.count_components(fs.Polytope.untf(2, 3))
    (1, 4)
    >>> fs.count_components(fs.Polytope.untf(2, 3), up_to_rotation=False)
    8
    """
    check_polytope(polytope)
    if field_type(field).kind == "c":
        return 1
    return 2 ** len(loose_tiles(zones(polytope), up_to_rotation=up_to_rotation))
