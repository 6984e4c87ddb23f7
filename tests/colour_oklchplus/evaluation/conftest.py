import pytest

from colour_oklchplus.evaluation._cli import main


@pytest.fixture
def command(capsys):
    """Run `oklchplus-eval`, and return its status, output and error output."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run
