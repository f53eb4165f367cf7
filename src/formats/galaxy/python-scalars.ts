/** PyYAML has rules of its own for what an unquoted scalar is, which neither YAML 1.1 nor 1.2 gives exactly. */

const NULL = /^(~|null|Null|NULL|)$/;
const TRUE = /^(yes|Yes|YES|true|True|TRUE|on|On|ON)$/;
const FALSE = /^(no|No|NO|false|False|FALSE|off|Off|OFF)$/;
const DATE = /^\d{4}-\d\d-\d\d$/;
const INTEGER = /^[-+]?(0b_*[01][01_]*|0x_*[\da-fA-F][\da-fA-F_]*|0[0-7_]*|[1-9][\d_]*(:[0-5]?\d)*)$/;
const FLOAT = /^([-+]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)([eE][-+]\d+)?$/;
const MAX_NUMBER_LENGTH = 400;

/** Returns what Python prints for an unquoted scalar: null for its None, and undefined if the scalar is a string. */
export function pythonText(written: string): string | null | undefined {
  if (NULL.test(written)) return null;
  if (TRUE.test(written)) return 'True';
  if (FALSE.test(written)) return 'False';
  if (DATE.test(written)) return written;
  if (written.length > MAX_NUMBER_LENGTH) return undefined;
  const bare = written.replace(/[_+]/g, '');
  if (INTEGER.test(written)) return integerText(bare);
  return FLOAT.test(written) ? floatText(Number(bare)) : undefined;
}

/** A leading zero makes a number octal, and colons give it the base 60. */
function integerText(text: string): string {
  const parts = text.replace('-', '').split(':');
  const digits = parts.length > 1 ? parts : parts.map((part) => part.replace(/^0(?=\d)/, '0o'));
  const size = digits.reduce((sum, digit) => sum * 60n + BigInt(digit), 0n);
  return String(text.startsWith('-') ? -size : size);
}

function floatText(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e16)) return value.toExponential().replace(/(?<=e[-+])\d$/, '0$&');
  return Number.isInteger(value) ? value.toFixed(1) : String(value);
}
