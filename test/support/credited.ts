const escape = (text: string) => text.replace(/[&<"\n]/g, (mark) => `&#${mark.charCodeAt(0)};`);

export interface Credits {
  /** Each a name and perhaps a version. */
  requires?: [string, string?][];
  image?: string;
  license?: string;
  /** Further elements. */
  more?: string;
}

/** The files of an installable with one tool, which names whom and what it builds on. */
export function creditedTool(id: string, version: string, { requires = [], image, license, more = '' }: Credits = {}) {
  const requirements = requires.map(
    ([name, at]) => `<requirement type="package"${at ? ` version="${escape(at)}"` : ''}>${escape(name)}</requirement>`,
  );
  if (image) requirements.push(`<container type="docker">${escape(image)}</container>`);
  return {
    [`${id}.xml`]: `<tool id="${id}" name="The ${id}" version="${version}"${license ? ` license="${escape(license)}"` : ''}>
  <requirements>${requirements.join('')}</requirements>
  <command>true</command>
  ${more}
</tool>
`,
  };
}

export const CITATION_CFF = `cff-version: 1.2.0
message: Please cite it.
title: Línea, a sorter
version: 1.10
date-released: 2020-02-03
license: MIT
authors:
  - name: Équipe de tri
    website: https://sorting.example.org
preferred-citation:
  type: article
  title: Sorting 100% of lines
  authors:
    - name: The Sorting Consortium
  journal: Lines & Columns
  year: 2021
  doi: 10.5555/sorted.1
`;
