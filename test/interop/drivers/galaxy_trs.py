"""The code behind Galaxy's "Import workflow" from a TRS server."""

from ipaddress import ip_address
from types import SimpleNamespace

from galaxy.workflow.trs_proxy import TrsProxy, parse_search_kwds
from session import serve

proxy = TrsProxy(
    SimpleNamespace(trs_servers_config_file=None, fetch_url_allowlist_ips=[ip_address("127.0.0.1"), ip_address("::1")])
)


def search(url, query):
    return proxy.server_from_url(url).get_tools(**parse_search_kwds(query))


def call(url, method, *arguments):
    return getattr(proxy.server_from_url(url), method)(*arguments)


def fetch(trs_url):
    return proxy.get_version_from_trs_url(trs_url)


serve(search, call, fetch)
