"""Publishes to a shed and reads it back, with every Tool Shed method of BioBlend and the calls that Galaxy makes.

Prints the answers by name, and the methods that it did not call. A refusal is recorded as its status.
"""

import hashlib
import hmac
import json
import re
import sys

import bioblend
import requests
from bioblend.toolshed import ToolShedInstance

given = json.load(sys.stdin)
URL = given["url"]
ADMIN = {"x-api-key": given["adminToken"]}
ACCOUNT = {"username": "ada", "email": "ada@example.org", "password": "correct horse battery"}
LOOKUPS = [
    "get_ctx_rev",
    "get_changeset_revision_and_ctx_rev",
    "previous_changeset_revisions",
    "next_installable_changeset_revision",
    "updated_changeset_revisions",
    "get_repository_dependencies",
    "get_tool_dependencies",
    "get_repository_type",
    "status_for_installed_repository",
]

answers = {}
called = set()
# Values that differ from shed to shed, and what stands for them in the answers.
aliases = {URL.removeprefix("http://"): "HOST"}


def call(label, method, *args, **kwargs):
    called.add(method.__func__)
    try:
        answer = method(*args, **kwargs)
    except bioblend.ConnectionError as refusal:
        answer = {"status": refusal.status_code}
    answers[f"{method.__name__} {label}".strip()] = answer
    return answer


def fetch(label, path, method="GET", **options):
    reply = requests.request(method, URL + path, **options)
    try:
        body = reply.json() if "json" in reply.headers.get("content-type", "") else reply.text
    except ValueError:
        body = reply.text
    answers[label] = body if reply.ok else {"status": reply.status_code}
    return body


def opened(value):
    """Takes every encoded value out of its envelope."""
    if isinstance(value, dict):
        return {key: opened(item) for key, item in value.items()}
    if isinstance(value, list):
        return [opened(item) for item in value]
    envelope = re.fullmatch(r"[0-9a-f]{40}:([0-9a-f]+)", value) if isinstance(value, str) else None
    return {"encoded": json.loads(bytes.fromhex(envelope[1]))} if envelope else value


def enveloped(text):
    digest = hmac.new(b"ToolShedAndGalaxyMustHaveThisSameKey", text.encode(), hashlib.sha1).hexdigest()
    return f"{digest}:{text.encode().hex()}"


fetch("create user", "/api/users", "POST", json=ACCOUNT, headers=ADMIN)
tag = {"name": "Weather", "description": "Rain and wind"}
category = fetch("create category", "/api/categories", "POST", json=tag, headers=ADMIN)["id"]
shed = ToolShedInstance(URL, email=ACCOUNT["email"], password=ACCOUNT["password"])
repositories, categories = shed.repositories, shed.categories

ids, changesets = {}, {}
for name, kind, archives in given["repositories"]:
    links = {"homepage_url": "https://example.org/", "remote_repository_url": "https://example.org/source"}
    fields = {"description": "At length", "type": kind, "category_ids": [category], **links}
    ids[name] = call(name, repositories.create_repository, name, "In short", **fields)["id"]
    for number, archive in enumerate(archives):
        call(f"{name}@{number}", repositories.update_repository, ids[name], archive, commit_message="A change")
        changeset = repositories.get_ordered_installable_revisions(name, "ada")[-1]
        changesets[f"{name}@{number}"] = {"name": name, "owner": "ada", "changeset_revision": changeset}
        aliases[changeset] = f"{name}@{number}"

first, _, archives = given["repositories"][0]
call("unchanged", repositories.update_repository, ids[first], archives[-1])
call("", repositories.update_repository_metadata, ids[first], homepage_url="https://example.org/new")
fetch("build index", "/api/tools/build_search_index", "PUT", headers=ADMIN)

call("", repositories.get_repositories)
call("by name", repositories.get_repositories, name=first, owner="ada")
call("", repositories.show_repository, ids[first])
call("", repositories.search_repositories, "gauge")
call("", shed.tools.search_tools, "measures")
call("", categories.show_category, category)
call("in a category", categories.get_repositories, category, sort_order="desc")
call("deleted", categories.get_categories, deleted=True)
answers["get_categories"] = [each for each in call("", categories.get_categories) if each["id"] == category]
call("", repositories.repository_revisions)
call("unknown", repositories.get_ordered_installable_revisions, "absent", "ada")
call("unknown", repositories.get_repository_revision_install_info, "absent", "ada", "0" * 12)

for name, repository_id in ids.items():
    call(name, repositories.get_ordered_installable_revisions, name, "ada")
    fetch(f"metadata {name}", f"/api/repositories/{repository_id}/metadata")
for label, query in changesets.items():
    revision = call(label, repositories.get_repository_revision_install_info, **query)[1]
    for lookup in LOOKUPS:
        fetch(f"{lookup} {label}", f"/repository/{lookup}", params=query)
    listed = enveloped("__esep__".join([URL, *query.values()]))
    fetch(f"required {label}", "/repository/get_required_repo_info_dict", "POST", data={"encoded_str": listed})
call("", repositories.show_repository_revision, revision["id"])
fetch("current user", "/api/users/current", headers={"x-api-key": shed.key})
fetch("page", "/api/repositories", params={"page": 2, "page_size": 1})

text = json.dumps(opened(answers))
for value, alias in aliases.items():
    text = text.replace(value, alias)
methods = [
    method
    for client in (repositories, categories, shed.tools)
    for name, method in vars(type(client)).items()
    if callable(method) and not name.startswith("_")
]
json.dump(
    {"answers": json.loads(text), "uncalled": [each.__name__ for each in methods if each not in called]}, sys.stdout
)
