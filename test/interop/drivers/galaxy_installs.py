"""Galaxy's install manager on its standalone target: a database, config files and a stub toolbox, with no server."""

import os
from pathlib import Path

from galaxy.model.tool_shed_install import ToolShedRepository
from galaxy.tool_shed.galaxy_install.install_manager import InstallRepositoryManager
from galaxy.tool_shed.galaxy_install.update_repository_manager import UpdateRepositoryManager
from galaxy.tool_shed.unittest_utils import StandaloneInstallationTarget, ToolShedTarget
from galaxy.tool_shed.util.repository_util import check_for_updates
from galaxy.tool_util.parser import get_tool_source
from galaxy.tools import create_tool_from_source
from galaxy.tools.repositories import ValidationContext
from galaxy.util import parse_xml
from galaxy.util.tool_shed.tool_shed_registry import Registry
from session import serve


class Galaxy:
    def start(self, folder, shed_url, other_url=None):
        """Replaces the Galaxy with an empty one, which knows of no sheds but these."""
        self.url = shed_url
        os.environ["HGRCPATH"] = ""
        self.app = StandaloneInstallationTarget(Path(folder), ToolShedTarget(shed_url, "Galaxy Shed"))
        if other_url:
            self.app.tool_shed_registry.tool_sheds["Other"] = other_url
            self.app.tool_shed_registry.tool_sheds_auth["Other"] = None
        self.app.config.enable_tool_shed_check = False
        self.app.update_repository_manager = UpdateRepositoryManager(self.app)

    def configure(self, tool_sheds, hgrc=""):
        """Gives Galaxy these lines of tool_sheds_conf.xml, and Mercurial these settings."""
        folder = self.app.tool_root_dir.parent
        (folder / "sheds.xml").write_text(f"<tool_sheds>{''.join(tool_sheds)}</tool_sheds>")
        self.app.tool_shed_registry = Registry(folder / "sheds.xml")
        (folder / "hgrc").write_text(hgrc)
        os.environ["HGRCPATH"] = str(folder / "hgrc")

    def install(self, owner, name, changeset, with_dependencies=True, section_id=None, section_label=None):
        options = {
            "install_repository_dependencies": with_dependencies,
            "tool_panel_section_id": section_id or "",
            "new_tool_panel_section_label": section_label or "",
        }
        InstallRepositoryManager(self.app).install(self.url, name, owner, changeset, options)
        self.app.reload_toolbox()

    def uninstall(self, name):
        for record in self.records(name=name):
            self.app.installed_repository_manager.uninstall_repository(record)
        self.app.reload_toolbox()

    def check(self):
        check_for_updates(self.app.tool_shed_registry, self.app.install_model.context)

    def installed(self, name):
        return [self.describe(record) for record in self.records(name=name, deleted=False)]

    def tools(self):
        """What a server would load: each tool id in the config file, with the content of its XML."""
        listed = parse_xml(self.app.config.shed_tool_config_file).iter("tool")
        return [[tool.get("guid"), (self.app.tool_root_dir / tool.get("file")).read_text()] for tool in listed]

    def load(self, path):
        """Gives a file to the loader of a server that takes YAML tools. Returns None if the loader rejects it."""
        with ValidationContext.from_app(self.app) as context:
            context.tool_data_tables = self.app.tool_data_tables
            try:
                tool = create_tool_from_source(context, get_tool_source(path), config_file=path)
            except Exception:  # noqa: BLE001 - a server logs any error, and goes on without the tool
                return None
        return {
            "id": tool.id,
            "version": tool.version,
            "name": tool.name,
            "description": tool.description,
            "toolType": tool.tool_type,
            "requirements": [
                {"type": each.type, "name": each.name, "version": each.version and str(each.version)}
                for each in tool.requirements
            ],
            "containers": [{"type": each.type, "image": each.identifier} for each in tool.containers],
            "inputs": list(tool.inputs),
            "outputs": list(tool.outputs),
        }

    def loaded(self):
        """The files of the installed tools and data managers that a server would load, from the repository's name on."""
        configs = [self.app.config.shed_tool_config_file, self.app.config.shed_data_manager_config_file]
        files = [tool.get("file") for path in configs if Path(path).exists() for tool in parse_xml(path).iter("tool")]
        return [file.split("/", 5)[5] for file in files if self.load(str(self.app.tool_root_dir / file))]

    def tables(self):
        return list(self.app.tool_data_tables.data_tables)

    def settings(self):
        """The files that the installer writes, by their settings in galaxy.yml."""
        names = ["shed_tool_config_file", "shed_tool_data_table_config", "shed_data_manager_config_file"]
        return {name: getattr(self.app.config, name) for name in names}

    def records(self, **fields):
        return self.app.install_model.context.query(ToolShedRepository).filter_by(**fields).order_by("id").all()

    def describe(self, record):
        return {
            "status": record.status,
            "error": record.error_message,
            "changeset": record.changeset_revision,
            "folder": record.repo_files_directory(self.app),
            "updateAvailable": record.revision_update_available,
            "upgradeAvailable": record.upgrade_available,
            "latest": record.is_latest_installable_revision,
            "deprecated": record.is_deprecated_in_tool_shed,
            "dependencies": sorted(each.name for each in record.repository_dependencies),
            "missingDependencies": [each.name for each in record.missing_repository_dependencies],
        }


galaxy = Galaxy()
serve(
    galaxy.start,
    galaxy.configure,
    galaxy.install,
    galaxy.uninstall,
    galaxy.check,
    galaxy.installed,
    galaxy.tools,
    galaxy.load,
    galaxy.loaded,
    galaxy.tables,
    galaxy.settings,
)
