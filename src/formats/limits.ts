export interface Limits {
  uploadBytes: number;
  unpackedBytes: number;
  entries: number;
  /** The size of one XML or YAML file that is parsed. */
  parsedFileBytes: number;
  /** The XML nodes that macro expansion may create for one tool. */
  macroNodes: number;
}

const MIB = 1024 * 1024;

export const DEFAULT_LIMITS: Limits = {
  uploadBytes: 256 * MIB,
  unpackedBytes: 1024 * MIB,
  entries: 20_000,
  parsedFileBytes: 8 * MIB,
  macroNodes: 500_000,
};
