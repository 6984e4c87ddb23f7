import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import coloraide
import pytest
from coloraide.spaces.oklab import Oklab

from coloraide_oklchplus import Color, DEOkLChPlus, register
from tests.support import close, python


def test_import_is_light_and_changes_no_host_class():
    printed = python("""
        import sys
        from coloraide import Color
        from coloraide.everything import ColorAll
        def state():
            return [
                {name: repr(value) for name, value in vars(cls).items()}
                for cls in (Color, ColorAll, *map(type, ColorAll.CS_MAP.values()))
            ]
        before = state()
        import coloraide_oklchplus
        print(state() == before, {"numpy", "colour"} & set(sys.modules))
    """)
    assert printed == "True set()"


def test_register_twice_keeps_the_users_settings():
    class Mine(coloraide.Color):
        pass

    Mine.register(DEOkLChPlus(scalar=100))
    assert register(register(Mine)) is Mine
    close(Mine("black").delta_e("white", method="oklchplus"), 100, 1e-10)
    close(Mine("color(--oklchplus 1 0.5 0)").get("oklch.c"), 0.34)


def test_a_name_clash_registers_nothing():
    class Other(Oklab):
        NAME = "oklabplus-flare"

    class Mine(coloraide.Color):
        pass

    Mine.register(Other())
    with pytest.raises(ValueError, match="another plugin named 'oklabplus-flare'"):
        register(Mine)
    assert "oklabplus" not in Mine.CS_MAP


@pytest.mark.parametrize("bad", [coloraide.Color("red"), int])
def test_register_needs_a_color_class(bad):
    with pytest.raises(TypeError, match="subclass of"):
        register(bad)


def in_worker(text):
    return [Color(text).delta_e("white", method="oklchplus"), *Color(text).convert("oklabplus")[:]]


def test_spawned_workers():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        close(pool.submit(in_worker, "oklab(1 0.34 0)").result(), [0.5, 1, 0.5, 0, 1])


def test_register_serves_code_that_has_imported_the_hosts_class():
    code = """
        import coloraide
        from coloraide import Color
        black = Color("black")
        from coloraide_oklchplus import register
        register(coloraide.Color)
        print(round(black.delta_e("white", method="oklchplus"), 6))
        print(black.mix("white", space="oklabplus").convert("srgb").to_string(hex=True))
    """
    assert python(code).split() == ["1.0", "#444444"]
