"""Runs the real Tool Shed on a free loopback port, in the working directory. Prints its URL, then serves."""

import os
import socket
import sys
from pathlib import Path

import uvicorn
import yaml

HERE = Path.cwd()
FOLDERS = ["data_dir", "file_path", "new_file_path", "hgweb_config_dir", "whoosh_index_dir", "model_cache_dir"]

settings = {name: str(HERE / name) for name in [*FOLDERS, "template_cache_path"]}
for folder in settings.values():
    os.mkdir(folder)
settings |= {
    "bootstrap_admin_api_key": sys.argv[1],
    "database_connection": f"sqlite:///{HERE}/shed.sqlite?isolation_level=IMMEDIATE",
    "id_secret": "only for a test",
    "log_level": "WARNING",
    "static_enabled": False,
}
(HERE / "tool_shed.yml").write_text(yaml.safe_dump({"tool_shed": settings}))
os.environ["TOOL_SHED_CONFIG_FILE"] = str(HERE / "tool_shed.yml")


def main():
    # It reads its environment as it is imported.
    from tool_shed.webapp.fast_factory import factory

    # It stalls for seconds at a time, and may then close a connection as idle on which a request is waiting.
    server = uvicorn.Server(uvicorn.Config(factory(), log_level="warning", timeout_keep_alive=3600))
    listener = socket.create_server(("127.0.0.1", 0))
    print(f"Listening at http://127.0.0.1:{listener.getsockname()[1]}", flush=True)
    server.run([listener])


main()
