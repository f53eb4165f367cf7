/** Concepts of EDAM and items of Wikidata, by id or by address. */

const EDAM = /^(?:edam:|https?:\/\/edamontology\.org\/)?((?:topic|operation|data|format)_\d{4})$/i;
const WIKIDATA = /^(?:wikidata:|wd:|https?:\/\/(?:www\.|m\.)?wikidata\.org\/(?:wiki|entity)\/)?(Q[1-9]\d{0,11})$/i;

export function isTopic(text: string): boolean {
  return EDAM.test(text) || WIKIDATA.test(text);
}

/** `edam:topic_0080` or `wikidata:Q7020`. Any other text stays as it is. */
export function canonicalTopic(text: string): string {
  const [edam, wikidata] = [EDAM, WIKIDATA].map((pattern) => pattern.exec(text)?.[1]);
  if (edam) return `edam:${edam.toLowerCase()}`;
  return wikidata ? `wikidata:${wikidata.toUpperCase()}` : text;
}
