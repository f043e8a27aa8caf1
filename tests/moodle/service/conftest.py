import pytest

from grader.moodle.service.site import Site
from grader.moodle.service.web_service import WebService
from tests.moodle.fixtures import moodle, other_site, system_keyring
from tests.moodle.stand_in import TOKEN

__all__ = ["moodle", "other_site", "system_keyring"]


@pytest.fixture
def service(moodle):
    with WebService(Site.at(moodle.url), TOKEN) as opened:
        yield opened
