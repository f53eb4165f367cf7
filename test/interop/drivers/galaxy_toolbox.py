"""Reads the files that list a Galaxy's shed tools with Galaxy's own parsers, whoever wrote them."""

from pathlib import Path

from galaxy.tool_util.data import ToolDataTableManager
from galaxy.tool_util.data.bundles.models import convert_data_tables_xml
from galaxy.util import parse_xml
from session import serve

ORIGIN = ["tool_shed", "repository_owner", "repository_name", "installed_changeset_revision"]


def read_tool(element):
    return {"guid": element.get("guid"), "file": element.get("file"), **{key: element.findtext(key) for key in ORIGIN}}


def read_tools(path):
    def section_of(parent):
        return {"id": parent.get("id"), "name": parent.get("name")} if parent.tag == "section" else None

    return [{**read_tool(tool), "section": section_of(tool.getparent())} for tool in parse_xml(path).iter("tool")]


def read_tables(path):
    return {
        name: {
            "columns": table.columns,
            "files": sorted(Path(file).name for file, facts in table.filenames.items() if facts["found"]),
            "rows": sorted(table.get_fields()),
        }
        for name, table in ToolDataTableManager(str(Path(path).parent), path).data_tables.items()
    }


def read_data_managers(path):
    # Galaxy's installer makes this file only with the first data manager.
    if not Path(path).exists():
        return []
    return [
        {
            **{key: manager.get(key) for key in ["guid", "id", "name", "description", "version"]},
            "tool": read_tool(manager.find("tool")),
            "tables": convert_data_tables_xml(manager).model_dump(mode="json"),
        }
        for manager in parse_xml(path).iter("data_manager")
    ]


def read_toolbox(settings):
    return {
        "tools": read_tools(settings["shed_tool_config_file"]),
        "tables": read_tables(settings["shed_tool_data_table_config"]),
        "dataManagers": read_data_managers(settings["shed_data_manager_config_file"]),
    }


serve(read_toolbox)
