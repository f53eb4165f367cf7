import { gzipSync } from 'node:zlib';
import { Header } from 'tar';
import { noise, words } from './words.js';

const BLOCK = 512;

export function versionOf({ major }, number) {
  return `${major}.${number}.0+galaxy${number % 3}`;
}

/** A revision changes the version in the macros, the script, and now and then a file of test data. */
export function toolArchive(tool, number) {
  const { name, shape } = tool;
  const files = {
    'macros.xml': macrosXml(tool, number),
    [`${name}.py`]: `# ${words(`${name} ${number}`, 300).join(' ')}\n`,
  };
  for (let index = 0; index < shape.tools; index++) {
    const id = index === 0 ? name : `${name}_${index}`;
    files[`${id}.xml`] = toolXml(id, tool);
  }
  for (let index = 0; index < shape.files; index++) {
    const seed = `${name} ${index} ${index === 0 ? Math.floor(number / 4) : 0}`;
    files[`test-data/sample_${index}.txt`] = noise(seed, Math.floor((shape.kib * 512) / shape.files)).toString('hex');
  }
  return tarball(files);
}

export function suiteArchive(owner, members) {
  const elements = members.map(({ name }) => `  <repository owner="${owner}" name="${name}"/>\n`).join('');
  return tarball({
    'repository_dependencies.xml': `<repositories description="A suite">\n${elements}</repositories>\n`,
  });
}

export function tarball(files, level) {
  const blocks = Object.entries(files).flatMap(([path, content]) => {
    const size = Buffer.byteLength(content);
    const header = new Header({ path, size, mode: 0o644, mtime: new Date(1_700_000_000_000), type: 'File' });
    header.encode();
    const bytes = Buffer.isBuffer(content) ? content : Buffer.from(content);
    return [header.block, bytes, Buffer.alloc((BLOCK - (size % BLOCK)) % BLOCK)];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(2 * BLOCK)]), { level });
}

function macrosXml(tool, number) {
  return `<macros>
  <token name="@VERSION@">${versionOf(tool, number)}</token>
  <xml name="requirements">
    <requirements>
      <requirement type="package" version="${tool.major}.${number}.0">${tool.program}</requirement>
      <requirement type="package" version="3.11">python</requirement>
    </requirements>
  </xml>
  <xml name="citations"><citations><citation type="doi">10.5555/${tool.program}</citation></citations></xml>
</macros>
`;
}

function toolXml(id, { name, synopsis }) {
  const parameters = Array.from({ length: 10 }, (_, index) => {
    const [label, help] = [3, 12].map((count) => words(`${id} ${index} ${count}`, count).join(' '));
    return `    <param name="option_${index}" type="integer" value="${index}" label="${label}" help="${help}"/>`;
  });
  return `<tool id="${id}" name="${id.replaceAll('_', ' ')}" version="@VERSION@" profile="23.0">
  <description>${synopsis}</description>
  <macros><import>macros.xml</import></macros>
  <expand macro="requirements"/>
  <command>python '$__tool_directory__/${name}.py' '$input' '$output'</command>
  <inputs>
    <param name="input" type="data" format="txt" label="Input"/>
${parameters.join('\n')}
  </inputs>
  <outputs><data name="output" format="txt"/></outputs>
  <tests>
    <test><param name="input" value="sample_0.txt"/><output name="output" file="sample_0.txt"/></test>
  </tests>
  <help>${words(`${id} help`, 280).join(' ')}</help>
  <expand macro="citations"/>
</tool>
`;
}
