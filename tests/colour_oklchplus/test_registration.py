import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import colour
import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from colour import plotting

import colour_oklchplus as plus
from oklchplus import FLARE
from tests.support import close, python

from .oracle import expected_delta_E, expected_Oklabplus, sample


@pytest.mark.parametrize("build_first", [False, True])
def test_import_and_reload(build_first):
    printed = python(f"""
        import importlib, sys, warnings
        import colour
        from colour.graph import conversion
        if {build_first}:
            colour.convert([1, 1, 1], "sRGB", "Oklab")
        warnings.simplefilter("error")
        import colour_oklchplus
        count = len(conversion.CONVERSION_SPECIFICATIONS)
        importlib.reload(colour_oklchplus)
        assert len(conversion.CONVERSION_SPECIFICATIONS) == count
        assert not {{"coloraide", "numba"}} & set(sys.modules)
        print(colour.convert([1, 0.34, 0], "Oklab", "Oklch+").tolist())
    """)
    assert printed == "[1.0, 0.5, 0.0]"


def test_the_host_is_otherwise_unchanged():
    printed = python("""
        import sys, warnings
        import colour, networkx as nx, numpy as np
        from colour.graph import conversion

        nodes = list(conversion._build_graph())
        def paths():
            graph = conversion._build_graph()
            pairs = [(s, t) for s in nodes for t in nodes if nx.has_path(graph, s, t)]
            return {pair: conversion.conversion_path(*pair) for pair in pairs}
        def run(path, a):
            with colour.domain_range_scale("1"):
                for function in path:
                    a = function(a)
            return a
        def functions():
            return {
                (name, key): value
                for name, module in list(sys.modules.items()) if name.split(".")[0] == "colour"
                for key, value in vars(module).items() if callable(value)
            }

        def collisions():
            tables = (
                colour.DELTA_E_METHODS,
                colour.models.COLOURSPACE_MODELS_AXIS_LABELS,
                colour.models.COLOURSPACE_MODELS_DOMAIN_RANGE_SCALE_1_TO_REFERENCE,
                colour.plotting.models.COLOURSPACE_MODELS_AXIS_ORDER,
            )
            with warnings.catch_warnings(action="ignore"):
                return [len(table) - len(set(table.canonical_keys())) for table in tables]

        before = paths(), functions(), collisions()
        warnings.simplefilter("error")
        import colour_oklchplus
        for (source, target), path in paths().items():
            if path != (old := before[0][source, target]):
                # NetworkX may now break a tie between two equivalent routes the other way.
                assert len(path) == len(old) and {source, target} & {"oklab", "oklch"}
                assert {source, target} & {"cie luv uv", "cie ucs uv", "cct", "mired"}
                a = colour.convert([0.9, 0.8, 0.7], "sRGB", source)
                np.testing.assert_allclose(run(path, a), run(old, a), rtol=1e-12)
        after = functions()
        assert all(after[key] is value for key, value in before[1].items())
        assert collisions() == before[2]
        assert colour.models.COLOURSPACE_MODELS_AXIS_LABELS["oklab"][0] == "$L$"
        print(len(before[0]))
    """)
    assert int(printed) > 5000


def test_oklch_is_not_a_method():
    with pytest.raises(ValueError, match="method is invalid"):
        colour.delta_E([50, 0, 0], [60, 0, 0], method="oklch")


@pytest.mark.parametrize("node", ["oklab+", "oklch+", "oklabplus", "oklchplus"])
def test_reaches_all_that_Oklab_reaches(node):
    colour.convert([1, 1, 1], "sRGB", "Oklab")
    graph = colour.graph.CONVERSION_GRAPH
    for related in (nx.descendants, nx.ancestors):
        assert related(graph, node) | {node} == related(graph, "oklab") | {"oklab"}
    assert set(graph) <= set(colour.graph.CONVERSION_GRAPH_NODE_LABELS)


@pytest.mark.parametrize("space", ["CIE Lab", "CIE xyY", "Oklch", "CAM16UCS", "Jzazbz", "sRGB"])
def test_convert(space):
    values = colour.convert(sample((9,), "CIE XYZ"), "CIE XYZ", space)
    Oklab = colour.convert(values, space, "Oklab")
    close(colour.convert(values, space, "Oklab+"), expected_Oklabplus(Oklab, "Oklab"))
    LCh = colour.convert(values, space, "Oklch+", parameters=FLARE)
    back = colour.convert(LCh, "Oklch+", space, parameters=FLARE)
    close(back, colour.convert(Oklab, "Oklab", space))


@pytest.mark.parametrize("node", ["Oklch+", "Oklchplus"])
def test_reference_scales(node):
    scales = {"from_reference_scale": True, "to_reference_scale": True}
    close(colour.convert([1, 0, 0.34], "Oklab", node), [1, 0.5, 0.25])
    close(colour.convert([1, 0.34, 90], "Oklch", node, **scales), [1, 0.5, 90])
    close(colour.convert([1, 0.5, 90], node, "Oklch", **scales), [1, 0.34, 90])


def test_aliases_copy_exactly():
    beyond = np.array([0.5, 1.2, 90])
    for source, target in [("Oklab+", "Oklabplus"), ("Oklchplus", "Oklch+")]:
        close(colour.convert(beyond, source, target), beyond, 0)
    close(colour.convert(beyond, "Oklch+", "Oklchplus", from_reference_scale=True)[2], 0.25, 0)


@pytest.mark.parametrize("mode", ["Short", "Long", "Extended"])
def test_describe_conversion_path(mode):
    lines = []
    colour.describe_conversion_path("sRGB", "Oklch+", mode, 200, print_callable=lines.append)
    assert '"XYZ_to_Oklab" --> "Oklab_to_Oklabplus"' in "".join(lines)


def red_a():
    return expected_Oklabplus([1, 0, 0], "sRGB")[1]


@pytest.mark.parametrize(
    "plot",
    [
        partial(plotting.plot_RGB_colourspaces_gamuts, ["sRGB"]),
        partial(plotting.plot_RGB_scatter, np.eye(3), "sRGB"),
    ],
)
def test_volume_plots(plot):
    figure, axes = plot(model="Oklabplus", show=False)
    plt.close(figure)
    assert (axes.get_xlabel(), axes.get_ylabel(), axes.get_zlabel()) == ("$a'$", "$b'$", "$L'$")
    assert axes.get_xlim()[1] >= red_a() > 0.38  # Oklab's own a ends at 0.28


@pytest.mark.parametrize(
    "plot",
    [
        partial(plotting.plot_RGB_colourspace_section, "sRGB"),
        plotting.plot_visible_spectrum_section,
    ],
)
def test_section_plots(plot):
    figure, axes = plot(model="Oklabplus", section_colours="RGB", origin=0.7, show=False)
    plt.close(figure)
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("$a'$", "$b'$")
    assert np.concatenate(axes.collections[0].get_segments())[:, 0].max() > 0.38


def in_worker(a, b):
    return (
        colour.delta_E(a, b, method="Oklch+", parameters=FLARE),
        colour.convert(a, "CIE Lab", "Oklab+", from_reference_scale=True),
    )


def test_spawned_workers():
    a, b = sample((2, 30))
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        direct = pool.submit(plus.delta_E_Oklchplus, a, b, parameters=FLARE).result()
        difference, converted = pool.submit(in_worker, a, b).result()
    close([direct, difference], [expected_delta_E(a, b, parameters=FLARE)] * 2)
    close(converted, expected_Oklabplus(a))
