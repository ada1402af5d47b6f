import shutil

import pytest
from desktop import Desktop
from wine import Wine, pytest_runtest_protocol  # noqa: F401 (pytest finds the hook here)


@pytest.fixture(scope="session")
def screen():
    with Desktop(1920, 1200) as desktop:
        yield desktop


@pytest.fixture(scope="session")
def started_wine(screen):
    wine = Wine(screen.environment["DISPLAY"])
    yield wine
    wine.close()


@pytest.fixture
def wine(started_wine):
    """With no settings from an earlier test."""
    shutil.rmtree(started_wine.user / "AppData/Local/radioeeg", ignore_errors=True)
    return started_wine


@pytest.fixture
def adapter(wine):
    wine.list_adapter("COM12")
    yield
    wine.remove_ports()
