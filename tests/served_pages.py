"""Serves a folder of web pages alone, as a server that it was copied to would."""

import functools
import http.server
import shutil
import threading
from urllib.parse import unquote, urldefrag, urljoin
from urllib.request import ProxyHandler, build_opener

from bs4 import BeautifulSoup


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


def load_everything(folder, scratch):
    """Load every local link and picture from the front page on. Return the pages by their paths.

    The folder is served under a prefix, so a link that climbs out of it gives 404, which raises.
    """
    shutil.copytree(folder, scratch / "served/site")
    handler = functools.partial(QuietHandler, directory=scratch / "served")
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            return _crawl(f"http://127.0.0.1:{server.server_port}/site/")
        finally:
            server.shutdown()


def _crawl(site):
    opener = build_opener(ProxyHandler({}))
    pages = {}
    anchors = set()
    found = {site + "index.html"}
    unread = list(found)
    while unread:
        address = unread.pop()
        with opener.open(address) as response:
            content = response.read()
        if not address.endswith(".html"):
            continue
        page = pages[address] = BeautifulSoup(content, "html.parser")
        for tag in page.select("a[href], img[src]"):
            link = tag.get("href") or tag["src"]
            if link.startswith(("http:", "https:", "mailto:")):
                continue
            target, anchor = urldefrag(urljoin(address, link))
            assert target.startswith(site), (address, link)
            if anchor:
                anchors.add((target, unquote(anchor)))
            if target not in found:
                found.add(target)
                unread.append(target)

    for target, anchor in anchors:
        assert anchor in {unquote(tag["id"]) for tag in pages[target].select("[id]")}, (
            target,
            anchor,
        )
    return {unquote(address.removeprefix(site)): page for address, page in pages.items()}
