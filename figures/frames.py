"""Pictures of one table and of one frame."""

from __future__ import annotations

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from ..base.aliases import Floats, Numbers
from ..base.limits import check_memory
from ..eigensteps.tables import check_shown_table, read_frames, read_tables
from .finishing import plotting
from .labels import label_tips
from .page import Font, Width
from .solids import draw_in_sphere
from .style import (
    BLUE,
    COLOUR_MAP,
    GREY,
    SIGNED_COLOUR_MAP,
    axes_for,
    finish_axes,
)

# What stays legible in a figure of the default size.
MAX_NAMED = 12


def _one(array: Numbers, what: str) -> Numbers:
    if array.ndim != 2:
        raise ValueError(f"this picture shows one {what}, not a batch of shape {array.shape}")
    return array


@plotting
def plot_eigensteps(
    table: ArrayLike,
    *,
    ax: Axes | None = None,
    width: Width = None,
    font: Font = "sans",
) -> Axes:
    """Draw each eigenvalue λ(n;m) as a path over the steps n.

    Parameters
    ----------
    table
        One table (N+1, M).
    ax
        The axes to draw on. By default a new figure is made.
    width
        The figure's width in print: a number of inches, or text such as "8.5cm" or "246pt". The default suits a screen.
    font
        "sans", or "serif" for the font of LaTeX's text.

    Returns
    -------
    Axes
        The axes drawn on.

    Raises
    ------
    ValueError
        If it is not a table of eigensteps. For a frame, draw `eigensteps_of(frame)`.
    """
    values = _one(read_tables(table), "table").astype(float)
    check_shown_table(values)
    ax = axes_for(ax, size=(6.4, 4.2))
    M = values.shape[1]
    colours = plt.get_cmap(COLOUR_MAP)(np.linspace(0, 0.85, M))
    marker = "o" if len(values) <= 32 else None
    for m in range(M):
        # Paths often coincide, so the earlier are wider and show from under the later.
        thickness = 1.2 + 2.2 * (M - 1 - m) / max(M - 1, 1) if M <= 6 else 1.2
        label = rf"$\lambda_{{n;{m + 1}}}$"
        ax.plot(
            values[:, m], color=colours[m], lw=thickness, marker=marker, ms=2 + 1.7 * thickness, label=label
        )
    finish_axes(ax, ["$n$", r"$\lambda_{n;m}$"])
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    if M <= MAX_NAMED:
        ax.legend(
            loc="center left",
            bbox_to_anchor=(1, 0.5),
            frameon=False,
            prop={"math_fontfamily": "cm", "size": 12},
        )
    return ax


@plotting
def plot_vectors(
    frame: ArrayLike,
    *,
    ax: Axes | None = None,
    width: Width = None,
    font: Font = "sans",
) -> Axes:
    """Draw a real frame in dimension 2 or 3 as vectors from the origin.

    Parameters
    ----------
    frame
        One frame (M, N).
    ax
        The axes to draw on. By default a new figure is made.
    width
        The figure's width in print: a number of inches, or text such as "8.5cm" or "246pt". The default suits a screen.
    font
        "sans", or "serif" for the font of LaTeX's text.

    Returns
    -------
    Axes
        The axes drawn on.

    Raises
    ------
    ValueError
        If the frame is complex, or M is not 2 or 3.
    """
    vectors = _one(read_frames(frame), "frame")
    M = len(vectors)
    if M not in (2, 3) or np.imag(vectors).any():
        kind = "complex" if np.imag(vectors).any() else f"in dimension {M}"
        instead = "its Gram matrix or its Bloch sphere" if M == 2 else "its Gram matrix"
        raise ValueError(
            f"only real frames in dimension 2 or 3 can be drawn as vectors, and this is {kind}: plot {instead}"
        )
    return _arrows(ax, np.real(vectors), [f"$e_{m + 1}$" for m in range(M)])


def _arrows(ax: Any, vectors: Floats, labels: list[str]) -> Axes:
    M, N = vectors.shape
    ax = axes_for(ax, M, (5, 5))
    radius = np.linalg.norm(vectors, axis=0).max() or 1.0
    if M == 3:
        draw_in_sphere(ax, vectors, radius, labels)
    else:
        angles = np.linspace(0, 2 * np.pi, 121)
        ax.plot(radius * np.cos(angles), radius * np.sin(angles), color=GREY, lw=0.5, ls=":")
        ax.quiver(*0 * vectors, *vectors, color=BLUE, angles="xy", scale_units="xy", scale=1, width=0.006)
        limits = (-1.4 * radius, 1.4 * radius)
        ax.set(aspect="equal", xlim=limits, ylim=limits)
        finish_axes(ax, labels)
    if N <= MAX_NAMED:
        label_tips(ax, vectors)
    return ax


@plotting
def plot_bloch(
    frame: ArrayLike,
    *,
    ax: Axes | None = None,
    width: Width = None,
    font: Font = "sans",
) -> Axes:
    """Draw a frame in dimension 2 on the Bloch sphere.

    A vector (a, b) becomes (2 Re āb, 2 Im āb, |a|² − |b|²), so its phase is lost and its length is squared. Orthogonal
    vectors point opposite ways, and the frame is tight exactly when the arrows add up to zero.

    Parameters
    ----------
    frame
        One frame (2, N), real or complex.
    ax
        The axes to draw on. By default a new figure is made.
    width
        The figure's width in print: a number of inches, or text such as "8.5cm" or "246pt". The default suits a screen.
    font
        "sans", or "serif" for the font of LaTeX's text.

    Returns
    -------
    Axes
        The 3D axes drawn on.

    Raises
    ------
    ValueError
        If M is not 2.
    """
    vectors = _one(read_frames(frame), "frame")
    if len(vectors) != 2:
        raise ValueError(
            f"the Bloch sphere shows frames in dimension 2, not {len(vectors)}: plot the Gram matrix"
        )
    a, b = vectors
    return _arrows(
        ax,
        np.array([2 * np.real(a.conj() * b), 2 * np.imag(a.conj() * b), np.abs(a) ** 2 - np.abs(b) ** 2]),
        ["$x$", "$y$", "$z$"],
    )


@plotting
def plot_gram(
    frame: ArrayLike,
    *,
    ax: Axes | None = None,
    width: Width = None,
    font: Font = "sans",
) -> Axes:
    """Draw the Gram matrix as a heat map, in modulus if the frame is complex.

    Parameters
    ----------
    frame
        One frame (M, N).
    ax
        The axes to draw on. By default a new figure is made.
    width
        The figure's width in print: a number of inches, or text such as "8.5cm" or "246pt". The default suits a screen.
    font
        "sans", or "serif" for the font of LaTeX's text.

    Returns
    -------
    Axes
        The axes drawn on.

    Raises
    ------
    LimitError
        If the result would pass the limit on memory.
    """
    vectors = _one(read_frames(frame), "frame")
    N = vectors.shape[1]
    check_memory(16 * N * N, "the Gram matrix")
    gram = vectors.conj().T @ vectors
    ax = axes_for(ax)
    top = np.abs(gram).max() or 1.0
    if np.iscomplexobj(gram):
        gram = np.abs(gram)
        label = r"$|\langle f_i, f_j\rangle|$"
        style = {"cmap": COLOUR_MAP, "vmin": 0}
    else:
        label = r"$\langle f_i, f_j\rangle$"
        style = {"cmap": SIGNED_COLOUR_MAP, "vmin": -top}
    image = ax.imshow(gram, extent=(0.5, N + 0.5, N + 0.5, 0.5), vmax=top, **style)
    ax.figure.colorbar(image, ax=ax, shrink=0.8).set_label(label, fontsize=12, math_fontfamily="cm")
    finish_axes(ax, ["$j$", "$i$"])
    ax.spines[:].set_visible(True)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    return ax
