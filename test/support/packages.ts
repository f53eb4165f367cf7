import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { Header } from 'tar';

export type Files = Record<string, string | Buffer | { content: string | Buffer; mode: number }>;

/** A tar.gz of short paths. Like Planemo's, its bytes depend on the time. */
export function tarball(files: Files, mtime = new Date(1_700_000_000_000)): Buffer {
  const blocks = Object.entries(files).flatMap(([path, file]) => {
    const { content, mode } = typeof file === 'string' || Buffer.isBuffer(file) ? { content: file, mode: 0o644 } : file;
    const bytes = Buffer.from(content);
    const header = new Header({ path, mode, mtime, size: bytes.length, type: 'File' });
    header.encode();
    return [header.block!, bytes, Buffer.alloc((512 - (bytes.length % 512)) % 512)];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
}

export function toolXml(id: string, version: string, { name = id, description = '', command = 'true' } = {}) {
  return `<tool id="${id}" name="${name}" version="${version}" profile="23.0">
  <description>${description}</description>
  <requirements><requirement type="package" version="9.1">coreutils</requirement></requirements>
  <command>${command}</command>
  <inputs><param name="input" type="data" format="txt" label="Text"/></inputs>
  <outputs><data name="output" format="txt"/></outputs>
  <help>Help for ${id}.</help>
</tool>
`;
}

/** The files of an installable with one tool. */
export function tool(id: string, version: string, others: Files = {}): Files {
  return { [`${id}.xml`]: toolXml(id, version), ...others };
}

/** A repository_dependencies.xml that names each `owner/name`, or `owner/name@revision`. */
export function dependencies(...names: string[]): Files {
  const elements = names.map((full) => {
    const [owner, name, revision] = full.split(/[/@]/);
    return `  <repository owner="${owner}" name="${name}"${revision ? ` changeset_revision="${revision}"` : ''}/>\n`;
  });
  return {
    'repository_dependencies.xml': `<repositories description="Made for a test">\n${elements.join('')}</repositories>\n`,
  };
}

/** Bytes that do not compress, and are the same for one seed. */
export function noise(seed: string, length: number) {
  return createHash('shake256', { outputLength: length }).update(seed).digest();
}

/** The samples of a data table, whose file is named after it. */
export function tableSamples(name: string, rows: string, columns = 'value, path'): Files {
  const table = `<table name="${name}"><columns>${columns}</columns><file path="tool-data/${name}.loc"/></table>`;
  return { 'tool_data_table_conf.xml.sample': `<tables>${table}</tables>`, [`tool-data/${name}.loc.sample`]: rows };
}

/** A .ga workflow. A step is a subworkflow, a built-in tool's id, or `owner/name/tool/version[@changeset]`. */
export function workflow(shedUrl: string, steps: (string | object)[]) {
  const { host } = new URL(shedUrl);
  const stepOf = (step: string | object) => {
    if (typeof step === 'object') return { type: 'subworkflow', tool_id: null, subworkflow: step };
    const [id, changeset] = step.split('@') as [string, string?];
    const [owner, name, , version] = id.split('/');
    if (!name) return { type: 'tool', tool_id: id, tool_version: '1.0.0' };
    const pin = changeset && { tool_shed: host, owner, name, changeset_revision: changeset };
    return { type: 'tool', tool_id: `${host}/repos/${id}`, tool_version: version, tool_shed_repository: pin };
  };
  const input = { type: 'data_input', tool_id: null, tool_version: null };
  return { a_galaxy_workflow: 'true', name: 'Made for a test', steps: { ...[input, ...steps.map(stepOf)] } };
}

/** That of an AiiDAlab app. */
export function setupCfg(title: string) {
  return `# An app
[aiidalab]
title = ${title}
categories =
    solids
    utilities

[metadata]
name = an_app
version = attr: app.version
author = First Lab, Second Lab
description = Plots 100%% of the bands, à la carte
classifiers =
    Development Status :: 4 - Beta
project_urls =
    Documentation = https://example.org/docs?page=1

[options]
install_requires =
    aiida-core~=2.2
    # Not this one
    numpy # For arrays
`;
}
