import { expect, test } from '@jest/globals';
import { type Files, inspect, repeat, toolXml } from './inspecting.js';

const command = (text: string) => `<command><![CDATA[${text}]]></command>`;
const empty = (...paths: string[]) => Object.fromEntries(paths.map((path) => [path, '']));

async function usageOf(body: string, files: Files, path = 'sort.xml') {
  return (await inspect({ [path]: toolXml(body), ...files })).contents.tools[0]!.usage!;
}

test.each([
  "python '$__tool_directory__/run.py' x",
  'python "${__tool_directory__}"/run.py',
  'python ${ __tool_directory__ }/./run.py;',
  '#set $dir = $__tool_directory__\npython $dir/run.py',
  "#set $script = os.path.join($__tool_directory__, 'run.py')",
  '#import run',
  'run.py $input',
])('the command %j uses run.py alone', async (text) => {
  expect((await usageOf(command(text), empty('run.py', 'prerun.py', 'run.pyc'))).files).toEqual(['run.py']);
});

test.each<[string, string, string[]]>([
  [
    'a config file',
    '<configfiles><configfile name="c">source("$__tool_directory__/a.R")</configfile></configfiles>',
    ['a.R'],
  ],
  ['a version command', '<version_command>Rscript $__tool_directory__/a.R -v</version_command>', ['a.R']],
  ['a code file', '<code file="lib/b.py"/>', ['lib/b.py']],
  ['a folder', command('cp -r $__tool_directory__/lib/ .'), ['lib/b.py', 'lib/c.dat']],
  ['a name with a variable', command('Rscript $__tool_directory__/${method}.R'), ['a.R']],
  ['a name with a space', command("sh '$__tool_directory__/my run.sh'"), ['my run.sh']],
  ['test data by its whole path', command('cat $__tool_directory__/test-data/in.txt'), ['test-data/in.txt']],
  [
    'a data table',
    '<inputs><param name="p"><options from_data_table="genomes"/></param></inputs>',
    ['tool-data/genomes.loc.sample'],
  ],
  [
    'required files',
    '<required_files><include type="glob" path="*.*"/><exclude type="prefix" path="tool-"/><exclude path="my run.sh"/></required_files>',
    ['a.R', 'lib/b.py', 'lib/c.dat'],
  ],
  ['nothing in its help or its comments', `${command('## was a.R\ncat in.txt README.md')}<help>See a.R</help>`, []],
])('a tool names %s', async (_, body, used) => {
  const files = empty(
    'a.R',
    'lib/b.py',
    'lib/c.dat',
    'lib/README.md',
    'README.md',
    'my run.sh',
    'test-data/in.txt',
    'tool-data/genomes.loc.sample',
  );
  expect((await usageOf(body, files)).files).toEqual(used);
});

test.each<[string, string | Buffer, string[]]>([
  ['main.py', 'import os, helper as h\r\n', ['deep.py', 'helper.py']],
  ['main.py', Buffer.from('\ufeffimport deep\n', 'utf16le'), ['deep.py']],
  ['main.py', 'from pack import (\n  one,\n  two)', ['pack/__init__.py', 'pack/two.py']],
  ['main.py', 'sys.path.append(here + "/lib")\nfrom tucked import x', ['lib/tucked.py']],
  ['main.py', '# Unlike helper.py\nopen(join(here, "report.md")) # See LICENSE, sort.xml', ['report.md']],
  ['main.py', '"""Was helper.py."""\nx = """\nenv.sh\n"""\nimport deep\ny = """"""', ['deep.py', 'env.sh']],
  ['main.R', 'source(file.path(here, "common.R"))', ['common.R']],
  ['main.pl', 'use Lab::Seq;', ['lib/Lab/Seq.pm']],
  ['main.sh', '. "$(dirname "$0")/env.sh"', ['env.sh']],
  ['main.js', "require('./shared')", ['shared.js']],
])('%s with %j brings in %j', async (script, text, used) => {
  const files = {
    ...empty('pack/__init__.py', 'pack/two.py', 'pack/unused.py', 'lib/tucked.py', 'lib/__init__.py', 'lib/Lab/Seq.pm'),
    ...empty('report.md', 'LICENSE', 'common.R', 'env.sh', 'shared.js'),
    'helper.py': 'from . import deep',
    'deep.py': 'import deep',
    [script]: text,
  };
  expect((await usageOf(command(`$__tool_directory__/${script}`), files)).files).toEqual([...used, script].sort());
});

test("a data table's sample is found by the path that the table gives", async () => {
  const usage = await usageOf('<inputs><param name="p"><options from_data_table="indexes"/></param></inputs>', {
    'tool_data_table_conf.xml.sample':
      '<tables><table name="indexes"><file path="tool-data/refs.loc"/></table></tables>',
    ...empty('tool-data/refs.loc.sample', 'tool-data/other.loc.sample'),
  });
  expect(usage.files).toEqual(['tool-data/refs.loc.sample']);
});

test("a tool in a folder takes its own script, and not its neighbour's", async () => {
  const usage = await usageOf(command('$__tool_directory__/main.py'), empty('a/main.py', 'b/main.py'), 'a/sort.xml');
  expect(usage.files).toEqual(['a/main.py']);
});

test.each([
  [command('true'), 'unknown'],
  [command('java -cp $__tool_directory__ Main'), 'any'],
  [`${command('java -cp $__tool_directory__ Main')}<required_files/>`, 'none'],
  ['<required_files><include type="regex" path="(a+)+b"/></required_files>', 'unknown'],
])('of the files that no tool names, %s may use: %s', async (body, unnamed) => {
  expect((await usageOf(body, empty('Main.class'))).unnamed).toBe(unnamed);
});

test('a tool with more files than are traced may use any', async () => {
  const many = empty(
    ...repeat(600, (index) => `lib/${index}.dat `)
      .trim()
      .split(' '),
  );
  expect(await usageOf(command('ls $__tool_directory__/lib'), many)).toMatchObject({
    files: { length: 500 },
    unnamed: 'any',
  });
});

test.each([
  'shell_command: python $__tool_directory__/run.py',
  'base_command: [python, run.py]',
  'base_command: [python]\narguments: [run.py]',
  'shell_command: sh c\nconfigfiles:\n- {name: c, content: python run.py}',
])('a YAML tool with %j uses run.py', async (fields) => {
  const files = { 't.yml': `class: GalaxyTool\nid: t\nversion: "1"\n${fields}\n`, ...empty('run.py', 'other.py') };
  expect((await inspect(files)).contents.tools[0]!.usage!.files).toEqual(['run.py']);
});
