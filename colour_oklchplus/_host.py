"""Every use of colour-science's internals: its tables, graph, matrices and settings."""

import os
from collections.abc import Callable
from typing import Any

import colour
import numpy as np
from colour import constants
from colour.graph import conversion
from colour.models import common, oklab
from colour.models.rgb import itut_h_273
from colour.plotting import models as plotting_models
from numpy.typing import NDArray

XYZ_TO_LMS: NDArray[np.float64] = np.array(oklab.MATRIX_1_XYZ_TO_LMS, np.float64)
LMS_TO_XYZ: NDArray[np.float64] = np.array(oklab.MATRIX_1_LMS_TO_XYZ, np.float64)
LMS_TO_OKLAB: NDArray[np.float64] = np.array(oklab.MATRIX_2_LMS_TO_LAB, np.float64)
OKLAB_TO_LMS: NDArray[np.float64] = np.array(oklab.MATRIX_2_LAB_TO_LMS, np.float64)

ARRAY_API_VARIABLE = "COLOUR_SCIENCE__ARRAY_API"


def float_dtype() -> Any:
    """The default float dtype. Setting it rebinds the host's attribute, so read it each time."""
    return constants.DTYPE_FLOAT_DEFAULT


def is_array_api_enabled() -> bool:
    """The host's switch for tensors. Up to version 0.4.7 it has none, and its variable serves."""
    if hasattr(colour.utilities, "is_array_api_enabled"):
        return bool(colour.utilities.is_array_api_enabled())
    return os.environ.get(ARRAY_API_VARIABLE, "").lower() in ("1", "on", "true")


def is_array_api_variable_off() -> bool:
    """Whether the user has set the variable to off. To the host, so is a value such as "yes"."""
    return os.environ.get(ARRAY_API_VARIABLE, "").lower() in ("0", "off", "false", "no")


def line_that_enables_array_api() -> str:
    """The Python statement that turns that switch on."""
    if hasattr(colour.utilities, "set_array_api_enabled"):
        return "colour.utilities.set_array_api_enabled(True)"
    return f'os.environ["{ARRAY_API_VARIABLE}"] = "1"'


def is_transfer_function(function: object) -> bool:
    """Whether this is one of the host's own. A wrapper may copy its `__module__`, but not this."""
    module: str = getattr(function, "__globals__", {}).get("__name__", "")
    return module.startswith("colour.models.rgb.transfer_functions.")


def H273_chromaticities(number: int) -> tuple[Any, list[float]] | None:
    """The xy of the primaries and of the white that ITU-T H.273 gives this number, if any."""
    primaries = np.asarray(itut_h_273.COLOUR_PRIMARIES_ITUTH273.get(number))
    if primaries.shape != (3, 2):  # For a reserved number, the host has a word or nothing.
        return None
    return primaries, itut_h_273.CCS_WHITEPOINTS_ITUTH273[number].tolist()


def add_conversion(source: str, target: str, function: Callable[..., Any]) -> None:
    """Add or replace an edge, in the graph if it is built and in the lists that build it."""
    edge = conversion.Conversion_Specification(source, target, function)
    conversion.CONVERSION_SPECIFICATIONS[:] = [
        other
        for other in conversion.CONVERSION_SPECIFICATIONS
        if (other.source, other.target) != (edge.source, edge.target)
    ] + [edge]
    conversion.CONVERSION_GRAPH_NODE_LABELS.update({edge.source: source, edge.target: target})
    if conversion.CONVERSION_GRAPH is not None:
        conversion.CONVERSION_GRAPH.add_edge(edge.source, edge.target, conversion_function=function)


def add_plot_model(name: str, like: str, labels: tuple[str, str, str]) -> None:
    """Let the plots draw the graph node `name`, with the axes and scale of the model `like`."""
    common.COLOURSPACE_MODELS_AXIS_LABELS[name] = labels
    for table in (
        common.COLOURSPACE_MODELS_DOMAIN_RANGE_SCALE_1_TO_REFERENCE,
        plotting_models.COLOURSPACE_MODELS_AXIS_ORDER,
    ):
        table[name] = table[like]
