"""trs-cli and the ORAS client, which are libraries."""

import zipfile
from pathlib import Path

from oras.client import OrasClient
from session import serve
from trs_cli import TRSClient


def trs_client(port):
    return TRSClient("http://127.0.0.1", port=port)


def trs_call(port, method, arguments):
    """Each reply passes the client's own validation on the way."""
    reply = getattr(trs_client(port), method)(**arguments)
    return [each.json() for each in (reply if isinstance(reply, list) else [reply])]


def trs_download(port, tool, version, folder):
    return trs_client(port).retrieve_files(folder, "GALAXY", tool, version)


def trs_unzip(port, tool, version, folder):
    path = trs_client(port).get_files("GALAXY", tool, version, format="zip", outfile=Path("files.zip"))
    with zipfile.ZipFile(path) as archive:
        archive.extractall(folder)
        return [entry.filename for entry in archive.infolist() if entry.external_attr >> 16 & 0o100]


def oras_pull(reference, folder):
    return OrasClient(insecure=True).pull(reference, outdir=folder)


serve(trs_call, trs_download, trs_unzip, oras_pull)
