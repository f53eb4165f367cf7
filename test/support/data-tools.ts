import { type Files, tableSamples } from './packages.js';

export const genomes = (rows = 'human\t/data/human\n') => tableSamples('genomes', rows);

/** The tool prints the path of a genome from the table. */
export const LOCATE_TOOL: Files = {
  ...genomes(),
  'locate.xml': `<tool id="locate" name="Locate" version="1.0" profile="23.0">
    <command>echo '$genome.fields.path' > '$output'</command>
    <inputs><param name="genome" type="select"><options from_data_table="genomes"/></param></inputs>
    <outputs><data name="output" format="txt"/></outputs></tool>`,
};

/** The data manager adds one genome to the table. */
export function dataManager(genome: string, id = `fetch_${genome}`, version = '1.0'): Files {
  const rows = JSON.stringify({ data_tables: { genomes: [{ value: genome, path: `/data/${genome}` }] } });
  return {
    ...genomes(''),
    'data_manager/fetch.xml': `<tool id="${id}" name="Fetch" version="${version}" tool_type="manage_data" profile="23.0">
      <command>echo '${rows}' > '$output'</command>
      <inputs/><outputs><data name="output" format="data_manager_json"/></outputs></tool>`,
    'data_manager_conf.xml': `<data_managers><data_manager tool_file="data_manager/fetch.xml" id="${id}">
      <data_table name="genomes"><output><column name="value"/><column name="path"/></output></data_table>
      </data_manager></data_managers>`,
  };
}
