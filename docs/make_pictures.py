"""Remake the pictures in docs/pictures. The explorer's needs Chromium on the PATH and the test extra."""

import shutil
import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
from playwright.sync_api import sync_playwright

from framespace import Family, figures
from framespace.construction import build_frame
from framespace.eigensteps import Polytope, eigensteps_of, vertices
from framespace.explorer.saving import write_explorer
from framespace.explorer.surveying import survey
from framespace.figures.families import plot_family
from framespace.figures.finishing import on_page
from framespace.figures.page import layout
from framespace.sampling import random_untf, sample_eigensteps
from framespace.topology import frame_path

PICTURES = Path(__file__).parent / "pictures"
PENTAGON = Polytope.untf(3, 5)


def gallery():
    figure = plt.figure(figsize=(16.5, 9.6), layout=layout())
    cells = figure.subfigures(2, 3).flat
    axes = [cell.add_subplot(projection="3d" if i in (1, 3) else None) for i, cell in enumerate(cells)]
    large = Polytope.untf(4, 9)
    table = sample_eigensteps(large, rng=0)
    figures.plot_map(PENTAGON, rng=0, ax=axes[0])
    figures.plot_region(Polytope.untf(2, 6), ax=axes[1])
    figures.plot_region(
        large,
        [(5, 2), (4, 2)],
        ax=axes[2],
        samples=sample_eigensteps(large, 500, rng=0),
        law="uniform tables",
    )
    figures.plot_bloch(random_untf(2, 6, field="complex", rng=2), ax=axes[3])
    figures.plot_gram(build_frame(table), ax=axes[4])
    figures.plot_histogram(
        random_untf(4, 9, 100_000, field="complex", rng=0), ax=axes[5], law="the natural law"
    )
    return axes


def corner_frames():
    figure = plt.figure(figsize=(13.5, 8.6), layout=layout())
    grid = figure.add_gridspec(2, 6)
    cells = [grid[0, 0:2], grid[0, 2:4], grid[0, 4:6], grid[1, 1:3], grid[1, 3:5]]
    axes = [figure.add_subplot(cell, projection="3d") for cell in cells]
    corners = vertices(PENTAGON)
    for ax, table, (x, y) in zip(axes, corners, corners.points, strict=True):
        figures.plot_vectors(build_frame(table), ax=ax).set_title(f"the corner ({x}, {y})")
    return axes


def random_frames():
    frames = random_untf(3, 5, 5000, field="complex", rng=0)
    _, axes = plt.subplots(1, 2, figsize=(11, 5), layout=layout())
    figures.plot_region(PENTAGON, samples=eigensteps_of(frames), ax=axes[0])
    figures.plot_histogram(frames, ax=axes[1])
    return axes


def densities():
    _, axes = plt.subplots(1, 2, figsize=(12, 5.2), layout=layout())
    figures.plot_region(PENTAGON, shade="density", ax=axes[0])
    figures.plot_region(Polytope.untf(3, 7), [(4, 2), (3, 2)], shade="density", rng=0, ax=axes[1])
    return axes


def photograph_explorer(browser):
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        write_explorer(Path(folder, "page.html"), survey(Polytope.untf(3, 7), 1500, rng=0))
        flags = ["--disable-background-networking", "--disable-component-update"]
        page = playwright.chromium.launch(executable_path=browser, args=flags).new_page()
        page.set_viewport_size({"width": 1280, "height": 860})
        page.goto(Path(folder, "page.html").as_uri())
        page.wait_for_timeout(1000)  # for the finest grid of angles
        page.screenshot(path=PICTURES / "explorer.png")


if __name__ == "__main__":
    plt.switch_backend("agg")
    figures.save_figure(PICTURES / "figure1.png", figures.plot_figure_one(PENTAGON), overwrite=True)
    figures.save_figure(PICTURES / "gallery.png", gallery(), overwrite=True)
    figures.save_figure(PICTURES / "corners.png", corner_frames(), overwrite=True)
    figures.save_figure(PICTURES / "random.png", random_frames(), overwrite=True)
    figures.save_figure(PICTURES / "density.png", densities(), overwrite=True)
    whole_space = figures.plot_map(PENTAGON, field="complex", rng=0)
    figures.save_figure(PICTURES / "whole_space.png", whole_space, overwrite=True)
    with on_page():
        family = plot_family(Family(["5/3"] * 3, ["1+t", 1, 1, 1, "1-t"]))
    figures.save_figure(PICTURES / "family.png", family, overwrite=True)
    surds = Polytope(["2+sqrt(2)", "2-sqrt(2)"], [1, 1, 1, 1])
    figures.save_figure(
        PICTURES / "paper.png", figures.plot_figure_one(surds, width=6, font="serif"), overwrite=True
    )
    path = frame_path(*random_untf(3, 5, 2, rng=5), 200)
    figures.save_figure(PICTURES / "path.png", figures.plot_path(path), overwrite=True)
    photograph_explorer(
        shutil.which("chromium") or sys.exit("the explorer's picture needs chromium on the PATH")
    )
