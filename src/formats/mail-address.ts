/** The pattern leaves out each character that a header or an SMTP command gives a meaning to. */
const PLAIN_ADDRESS = /^[^\s\p{C}@"(),:;<>[\\\]]+@[\p{L}\p{M}\p{N}-]+(\.[\p{L}\p{M}\p{N}-]+)*$/u;

/** An account may hold any text with an `@`, such as `a<b@c>`, which a mail server would read as another address. */
export function isMailable(address: string): boolean {
  return PLAIN_ADDRESS.test(address);
}
