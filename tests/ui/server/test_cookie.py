import re
from http.cookies import SimpleCookie
from pathlib import Path

import pytest
import streamlit

from tests.support import live

NAME = "peatdash_visitor"  # browsers hold this name, so it can never change
PAGE = {"Accept": "text/html,application/xhtml+xml,*/*;q=0.8"}
SECRET = "0123456789abcdef" * 2


@pytest.fixture(scope="module")
def server(guarded):
    with guarded(live.streamlit()) as running:
        yield running


def cookie(response):
    return SimpleCookie(response.getheader("Set-Cookie", "")).get(NAME)


@pytest.mark.parametrize("path", ["/", "/canal_blocking", "/?lang=id"])
def test_a_page_gives_each_new_browser_a_secret_for_180_days(server, path):
    response = server.request(path, PAGE)
    given = cookie(response)
    assert re.fullmatch("[0-9a-f]{32}", given.value)
    assert int(given["max-age"]) == 180 * 24 * 3600
    assert (given["path"], given["samesite"], given["httponly"]) == ("/", "Lax", True)
    assert response.getheader("Cache-Control") == "no-store"
    assert cookie(server.request(path, PAGE)).value != given.value


def test_a_secret_is_kept_and_renewed_among_other_cookies(server):
    response = server.request("/", PAGE | {"Cookie": f'odd={{"a": 1}}; {NAME}={SECRET}; b=2'})
    assert cookie(response).value == SECRET


@pytest.mark.parametrize("offered", ["", "short", SECRET.upper(), SECRET + "0"])
def test_anything_else_is_replaced(server, offered):
    given = cookie(server.request("/", PAGE | {"Cookie": f"{NAME}={offered}"}))
    assert re.fullmatch("[0-9a-f]{32}", given.value)


def test_a_page_that_the_browser_has_cached_renews_it_too(server):
    tag = server.request("/", PAGE).getheader("ETag")
    response = server.request("/", PAGE | {"If-None-Match": tag, "Cookie": f"{NAME}={SECRET}"})
    assert (response.status, cookie(response).value) == (304, SECRET)


@pytest.mark.parametrize(
    "came_by", [{"Sec-Fetch-Site": "cross-site"}, {"Referer": "https://mail.example/inbox"}]
)
def test_a_link_from_another_site_cannot_replace_a_cookie_that_it_held_back(server, came_by):
    response = server.request("/", PAGE | came_by)
    assert cookie(response) is None
    ((name, waiting),) = SimpleCookie(response.getheader("Set-Cookie")).items()
    held = f"{name}={waiting.value}"
    assert cookie(server.request("/", PAGE | {"Cookie": held})).value == waiting.value
    assert (
        cookie(server.request("/", PAGE | {"Cookie": f"{held}; {NAME}={SECRET}"})).value == SECRET
    )


def test_assets_carry_no_secret_and_stay_cached(server):
    script = next(Path(streamlit.__file__).parent.glob("static/static/js/*.js"))
    for headers in ({"Accept": "*/*"}, PAGE):
        response = server.request(f"/static/js/{script.name}", headers)
        assert cookie(response) is None
        assert "immutable" in response.getheader("Cache-Control")
    assert cookie(server.request("/_stcore/health", PAGE)) is None


def test_a_form_posted_from_another_site_cannot_replace_it(server):
    """A browser sends no Lax cookie with such a post, but would take a new one."""
    assert cookie(server.request("/", PAGE, method="POST")) is None
