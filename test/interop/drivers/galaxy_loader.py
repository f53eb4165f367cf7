"""What Galaxy itself makes of tool files and of versions."""

from pathlib import Path
from types import SimpleNamespace

from galaxy.tool_util.loader_directory import looks_like_a_tool
from galaxy.tool_util.parser import get_tool_source
from galaxy.tool_util.parser.util import parse_tool_version_with_defaults
from galaxy.tools import Tool
from galaxy.util import parse_xml
from session import serve


def read_tool(path):
    source = get_tool_source(path)
    return {
        "id": source.parse_id(),
        "version": parse_tool_version_with_defaults(source.parse_id(), source),
        "name": source.parse_name(),
        "requirements": [
            {"type": each.type, "name": each.name, "version": each.version} for each in source.parse_requirements()[0]
        ],
    }


def is_tool(path):
    return looks_like_a_tool(path) and parse_xml(path).getroot().tag == "tool"


def read_tools(folder):
    paths = [path for path in Path(folder).rglob("*.xml") if ".hg" not in path.parts and is_tool(str(path))]
    return {str(path.relative_to(folder)): read_tool(str(path)) for path in paths}


def rank(versions):
    """A number for each version, which is the same for those that Galaxy ranks alike."""
    keys = [Tool.version_object.fget(SimpleNamespace(version=version)) for version in versions]
    ranks = {key: number for number, key in enumerate(sorted(set(keys)))}
    return [ranks[key] for key in keys]


serve(read_tools, rank)
