/** Requests that several rows make, each with the test of its answer. */

export function withJson(path, isRight) {
  return { path, isRight: (body) => isRight(JSON.parse(body)) };
}

export function revisionPath({ owner, name, version = 'latest' }) {
  return `/api/v1/installables/${owner}/${name}/revisions/${encodeURIComponent(version)}`;
}

export function installInfo({ owner, name, changeset }) {
  const query = `name=${name}&owner=${owner}&changeset_revision=${changeset}`;
  return withJson(
    `/api/repositories/get_repository_revision_install_info?${query}`,
    ([repository, revision, install]) =>
      repository.name === name &&
      (revision.valid_tools?.length > 0 || revision.has_repository_dependencies) &&
      install[name]?.[2] === changeset,
  );
}

/** `list` is `repositories` or `tools`. */
export function toolShedSearch(list, text) {
  const [word] = text.split(' ');
  return withJson(`/api/${list}?q=${encodeURIComponent(text)}`, ({ hits }) => JSON.stringify(hits).includes(word));
}
